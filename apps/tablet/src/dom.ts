type Child = Node | string;

export function byId<T extends HTMLElement = HTMLElement>(id: string): T {
  return document.getElementById(id) as T;
}

/** A string becomes a text node, never markup. */
export function make<K extends keyof HTMLElementTagNameMap>(tag: K, style = '', ...children: Child[]): HTMLElementTagNameMap[K] {
  const element = document.createElement(tag);
  element.className = style;
  element.append(...children);
  return element;
}

export function fill(parent: Element, children: Child[]): void {
  parent.textContent = '';
  parent.append(...children);
}

export function setText(element: Node, text: string): void {
  if (element.textContent !== text) element.textContent = text;
}

export function button(style: string, press: () => void, ...children: Child[]): HTMLButtonElement {
  const element = make('button', style, ...children);
  element.addEventListener('click', press);
  return element;
}

export function setPressed(element: Element, pressed: boolean): void {
  element.setAttribute('aria-pressed', String(pressed));
}

const icons: Record<string, string> = {
  dip_stick: 'M10 3h4v18h-4zM10 7.5h2M10 12h2M2 16c2-2 3.5 2 6 0M16 16c2-2 3.5 2 6 0',
  building: 'M5 21V4h9v17M14 10h5v11M3 21h18M8 8h3M8 12h3M8 16h3',
  height: 'M4 21h16M12 4v13M8 8l4-4 4 4',
  overlay: 'M12 4l9 5-9 5-9-5zM3 14l9 5 9-5',
  drive: 'M12 3a9 9 0 1 0 .01 0zM12 7v5l3.5 2',
  more: 'M4 7h9M17 7h3M4 17h3M11 17h9M15 4.5v5M9 14.5v5',
  whatIf: 'M9 9a3 3 0 1 1 4.5 2.6c-1 .6-1.5 1.2-1.5 2.4M12 17.5v.1M12 3a9 9 0 1 0 .01 0z',
  follow: 'M12 9a3 3 0 1 0 .01 0zM2 12c5-9 15-9 20 0c-5 9-15 9-20 0z',
  places: 'M12 21c-9-9-7-18 0-18s9 9 0 18zM12 7.5a2 2 0 1 0 .01 0z',
  link: 'M10 14l4-4M8.5 11.5l-3 3a3 3 0 0 0 4 4l3-3M15.5 12.5l3-3a3 3 0 0 0-4-4l-3 3',
  close: 'M6 6l12 12M18 6L6 18',
  play: 'M8 5l11 7-11 7z',
  pause: 'M9 5v14M15 5v14',
};
const anyTool = 'M12 8a4 4 0 1 0 .01 0zM12 2v4M12 18v4M2 12h4M18 12h4';

export function icon(name: string): SVGElement {
  const space = 'http://www.w3.org/2000/svg';
  const svg = document.createElementNS(space, 'svg');
  svg.setAttribute('viewBox', '0 0 24 24');
  svg.appendChild(document.createElementNS(space, 'path')).setAttribute('d', icons[name] ?? anyTool);
  return svg;
}

export function iconButton(name: string, label: string, press: () => void): HTMLButtonElement {
  const element = button('round', press, icon(name));
  element.setAttribute('aria-label', label);
  return element;
}

/** Buttons side by side, of which one is on. */
export class Choices<T extends string> {
  readonly element = make('div', 'choices');
  private readonly buttons: [T, HTMLButtonElement][];

  constructor(options: [T, string][], choose: (value: T) => void) {
    this.buttons = options.map(([value, label]) => [value, button('', () => choose(value), label)]);
    this.element.append(...this.buttons.map(([, each]) => each));
  }

  show(chosen: T): void {
    for (const [value, each] of this.buttons) setPressed(each, value === chosen);
  }
}

/** It keeps the user's value while they hold it, and for a moment after, until the master's has caught up. */
export class Slider {
  readonly element = make('input');
  private heldUntil = 0;

  constructor(label: string, most: number, slide: (value: number) => void) {
    Object.assign(this.element, { type: 'range', min: '0', max: String(most), step: 'any' });
    this.element.setAttribute('aria-label', label);
    this.element.addEventListener('input', () => {
      this.heldUntil = performance.now() + 700;
      slide(this.element.valueAsNumber);
    });
  }

  show(value: number): void {
    if (performance.now() > this.heldUntil) this.element.valueAsNumber = value;
  }
}

/** Sizes a canvas to its box on the page, and returns a context that draws in CSS pixels. */
export function sketch(canvas: HTMLCanvasElement): CanvasRenderingContext2D {
  canvas.width = canvas.clientWidth * devicePixelRatio;
  canvas.height = canvas.clientHeight * devicePixelRatio;
  const context = canvas.getContext('2d') as CanvasRenderingContext2D;
  context.scale(devicePixelRatio, devicePixelRatio);
  return context;
}

let toastTimer = 0;

export function toast(line: string): void {
  if (!line) return;
  const element = byId('toast');
  setText(element, line);
  element.hidden = false;
  clearTimeout(toastTimer);
  toastTimer = window.setTimeout(() => (element.hidden = true), 3500);
}

export function showClock(now: { clock: string; zone: string; date: string }, label: string): void {
  fill(byId('clock'), [make('b', '', now.clock), ` ${now.zone}`, make('span', 'small', now.date), make('span', 'label', label)]);
}

/** The words in the corner, and the kind of state that colours them. */
export function showState(kind: string, words: string): void {
  if (document.body.dataset.state !== kind) document.body.dataset.state = kind;
  setText(byId('state'), words);
}

export const brief = (value: number): string => String(Math.abs(value) >= 1000 ? Math.round(value) : Number(value.toPrecision(3)));

export const pause = (milliseconds: number): Promise<void> => new Promise((resume) => setTimeout(resume, milliseconds));

/** Private browsing may refuse storage, which then lasts as long as the page. */
export function remembered(store: 'sessionStorage' | 'localStorage', key: string, value?: string): string {
  try {
    if (value !== undefined) window[store].setItem(key, value);
    return window[store].getItem(key) ?? '';
  } catch {
    return value ?? '';
  }
}
