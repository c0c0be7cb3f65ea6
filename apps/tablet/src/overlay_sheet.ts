import { audienceChoices, sharedBy } from './cards';
import { brief, button, Choices, fill, make, setText } from './dom';
import type { Choice, Overlay, Paint, Send, Setup, Status, Surface } from './protocol';
import { gradientOf, TransferEditor } from './transfer_editor';
import { unitsPerMetre } from './units';

/** The colours and what they stand for. It is empty while there is no overlay. */
export function showLegend(legend: HTMLElement, overlay: Overlay | null): void {
  legend.hidden = !overlay?.paint;
  if (!overlay?.paint) return;
  const { title, note, range, scale, stops } = overlay.paint;
  const ramp = make('div', 'ramp');
  ramp.style.background = gradientOf(stops);
  const figures = [range[0], (range[0] + range[1]) / 2, range[1]].map((value) => make('span', '', brief(value * scale)));
  const notes = [note, sharedBy(overlay)].filter(Boolean).map((line) => make('div', 'small', line));
  fill(legend, [make('div', '', title), ramp, make('div', 'ends small', ...figures), ...notes]);
  legend.style.borderLeftColor = overlay.colour;
}

/** Chooses this device's field, where it is painted, and its transfer function. */
export class OverlaySheet {
  readonly element = make('section', 'card open plain');
  private readonly field = make('select');
  private readonly fault = make('p', 'small');
  private readonly palettes = make('div', 'choices');
  private readonly settings = make('div', 'stack');
  private readonly surface = new Choices<Surface>([['water', 'Water'], ['buildings', 'Buildings'], ['plane', 'Plane']], (on) => this.change({ on }));
  private readonly audience = audienceChoices((audience) => this.send({ do: 'share_overlay', with: audience }));
  private readonly editor = new TransferEditor((stops) => this.change({ stops }));
  private readonly low = this.figure((value) => this.setEnd(0, value));
  private readonly high = this.figure((value) => this.setEnd(1, value));
  private readonly plane = this.figure((plane) => this.change({ plane: plane / this.perMetre }));
  private perMetre = 1;
  private setupVersion = 0;
  private choice: Choice | null = null;
  private paint: Paint | null = null;

  constructor(private readonly send: Send) {
    this.field.setAttribute('aria-label', 'Field');
    this.field.addEventListener('change', () => {
      this.choice = this.field.value ? { field: this.field.value } : null;
      send({ do: 'overlay', ...this.choice });
    });
    const figures = make('div', 'pair', ...[this.low, this.high, this.plane].map((input) => input.parentElement as HTMLElement));
    this.settings.append(this.audience.element, this.surface.element, this.editor.element, this.palettes, figures);
    this.element.append(make('div', 'body', this.field, this.fault, this.settings));
  }

  show(status: Status, setup: Setup): void {
    if (this.setupVersion !== setup.version) this.list(setup);
    const own = status.overlay?.own ? status.overlay : null;
    if (own?.field !== this.choice?.field) this.choice = own && { field: own.field };
    if (document.activeElement !== this.field || !own) this.field.value = own?.field ?? '';
    setText(this.fault, own?.fault || (own && !own.paint ? 'Working it out…' : ''));
    this.paint = own?.paint ?? null;
    this.settings.hidden = !own || (!own.paint && !own.fault);
    if (own) this.audience.show(own.audience);
    if (!this.paint) return;
    const { on, stops, histogram, range, scale, unit, plane } = this.paint;
    this.perMetre = unitsPerMetre(status.unit);
    this.surface.show(on);
    this.editor.show(this.choice?.stops ?? stops, histogram);
    (this.plane.parentElement as HTMLElement).hidden = on !== 'plane';
    for (const [input, name, symbol, value] of [
      [this.low, 'From', unit, range[0] * scale],
      [this.high, 'To', unit, range[1] * scale],
      [this.plane, 'Plane', status.unit, plane * this.perMetre],
    ] as const) {
      setText(input.previousElementSibling as HTMLElement, symbol ? `${name}, ${symbol}` : name);
      if (document.activeElement !== input) input.value = brief(value);
    }
  }

  private list(setup: Setup): void {
    this.setupVersion = setup.version;
    fill(this.field, [new Option('No overlay', ''), ...setup.fields.map(({ name, title }) => new Option(title, name))]);
    fill(this.palettes, setup.palettes.map(({ name, stops }) => {
      const swatch = button('', () => this.change({ stops }));
      swatch.setAttribute('aria-label', name);
      swatch.style.background = gradientOf(stops);
      return swatch;
    }));
  }

  private change(part: Partial<Choice>): void {
    if (!this.choice) return;
    this.choice = { ...this.choice, ...part };
    this.send({ do: 'overlay', ...this.choice });
  }

  private setEnd(end: 0 | 1, value: number): void {
    if (!this.paint) return;
    const range: [number, number] = [...(this.choice?.range ?? this.paint.range)];
    const span = range[1] - range[0];
    range[end] = value / this.paint.scale;
    // The other end gives way, so that the two can be typed in either order.
    if (range[1] <= range[0]) range[end === 0 ? 1 : 0] = range[end] + (end === 0 ? span : -span);
    this.change({ range });
  }

  private figure(take: (value: number) => void): HTMLInputElement {
    const input = make('input');
    Object.assign(input, { type: 'number', step: 'any' });
    input.addEventListener('change', () => Number.isFinite(input.valueAsNumber) && take(input.valueAsNumber));
    make('label', 'small', make('span'), input);
    return input;
  }
}
