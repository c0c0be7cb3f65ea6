import { button, byId, Choices, fill, icon, iconButton, make, setPressed, setText, toast } from '../dom';
import type { ChangeKind, Send, Unit } from '../protocol';
import { WhatIfSheet } from '../what_if_sheet';
import { colourings, showLegend, type Colouring } from './colours';
import type { Brief, Place, SceneBrief } from './protocol';

/** What the user has chosen. The controls change it, and the viewer follows. */
export interface Choice {
  time: number;
  playing: boolean;
  following: boolean;
  colouring: Colouring;
  unit: Unit;
}

export interface Wishes {
  change(choice: Partial<Choice>): void;
  goTo(place: Place): void;
  link(): string;
  send: Send;
}

type Page = 'places' | 'overlay' | 'link' | 'whatIf';

const sheetOf = (...parts: HTMLElement[]): HTMLElement => make('section', 'card open plain', make('div', 'body', ...parts));

/** The bar, its sheets, the legend and the time bar. */
export class Controls {
  private page: Page | null = null;
  private readonly whatIf: WhatIfSheet;
  private readonly sheets: Record<Page, HTMLElement>;
  private readonly tabs = new Map<Page, HTMLElement>();
  private readonly follow = button('', () => this.wishes.change({ following: !this.choice.following, playing: false }), icon('follow'), 'Follow');
  private readonly play = iconButton('play', 'Play or pause', () => this.wishes.change({ playing: !this.choice.playing, following: false }));
  private readonly slider = Object.assign(make('input'), { type: 'range', step: 'any' });
  private readonly ends = make('div', 'ends small');
  private readonly times = Object.assign(make('div', '', this.play, make('div', '', this.slider, this.ends)), { id: 'times', hidden: true });
  private readonly credit = Object.assign(make('p'), { id: 'credit' });
  private readonly places = make('div', 'stack');
  private readonly address = Object.assign(make('input'), { readOnly: true });
  private readonly colours = new Choices(Object.entries(colourings) as [Colouring, string][], (colouring) => this.wishes.change({ colouring }));
  private readonly units = new Choices<Unit>([['m', 'Metres'], ['ft', 'Feet']], (unit) => this.wishes.change({ unit }));
  private styled = '';

  constructor(private readonly choice: Readonly<Choice>, private readonly wishes: Wishes) {
    this.whatIf = new WhatIfSheet(wishes.send);
    this.colours.element.classList.add('rows');
    this.sheets = {
      places: sheetOf(this.places),
      overlay: sheetOf(this.colours.element, this.units.element),
      link: sheetOf(this.address, button('', () => void this.copyLink(), 'Copy'), make('p', 'small', 'It opens this view, at this time. Anyone who has it can join, until the operator changes the secret.')),
      whatIf: this.whatIf.element,
    };
    for (const [page, title] of [['places', 'Places'], ['overlay', 'Colours'], ['link', 'Link'], ['whatIf', 'What if']] as const)
      this.tabs.set(page, button('', () => this.turnTo(this.page === page ? null : page), icon(page), title));
    this.follow.title = 'Follow the presenter';
    this.slider.setAttribute('aria-label', 'Time');
    this.address.setAttribute('aria-label', 'The link to this view');
    this.slider.addEventListener('input', () => wishes.change({ time: this.slider.valueAsNumber, playing: false, following: false }));
    fill(byId('bar'), [this.follow, ...this.tabs.values()]);
    document.body.append(this.times, this.credit);
    this.turnTo(null);
  }

  /** What a tap draws, in place of reading the depth. */
  change(): ChangeKind | null {
    return this.page === 'whatIf' ? this.whatIf.kind : null;
  }

  setUp(scene: SceneBrief): void {
    Object.assign(this.slider, { min: String(scene.first), max: String(scene.last) });
    this.times.hidden = scene.first === scene.last;
    fill(this.ends, [make('span', '', scene.start), make('span', '', scene.end)]);
    fill(this.places, scene.places.map((place) => button('place', () => this.wishes.goTo(place), place.name)));
    if (scene.places.length === 0) this.places.append(make('p', 'small', 'This scene names no places.'));
    setText(this.credit, scene.credit);
    (this.colours.element.children[2] as HTMLElement).hidden = !scene.hasSpeed;
    this.styled = '';
  }

  show(scene: SceneBrief, brief: Brief): void {
    const { time, playing, following, colouring, unit } = this.choice;
    this.slider.valueAsNumber = time;
    this.whatIf.show(brief);
    (this.tabs.get('whatIf') as HTMLElement).hidden = !brief.whatIf.mayChange;
    if (this.page === 'whatIf' && !brief.whatIf.mayChange) this.turnTo(null);
    if (this.page === 'link') this.showLink();
    const styled = String([playing, following, colouring, unit]);
    if (styled === this.styled) return;
    this.styled = styled;
    fill(this.play, [icon(playing ? 'pause' : 'play')]);
    setPressed(this.follow, following);
    this.colours.show(colouring);
    this.units.show(unit);
    showLegend(byId('legend'), colouring, scene, unit);
  }

  private turnTo(page: Page | null): void {
    this.page = page;
    fill(byId('sheet'), page ? [this.sheets[page]] : []);
    for (const [own, tab] of this.tabs) setPressed(tab, own === page);
    if (page === 'link') this.showLink();
  }

  private showLink(): void {
    if (this.address.value !== this.wishes.link()) this.address.value = this.wishes.link();
  }

  private async copyLink(): Promise<void> {
    this.address.select();
    try {
      await navigator.clipboard.writeText(this.address.value);
      toast('The link is copied.');
    } catch {
      toast('The link is selected. Copy it by hand.');
    }
  }
}
