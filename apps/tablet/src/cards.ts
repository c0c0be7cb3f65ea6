import { brief, button, Choices, fill, iconButton, make, setText, sketch, Slider } from './dom';
import type { Audience, Note, Send, Setup, Shared, Status } from './protocol';
import { unitsPerMetre } from './units';

export function audienceChoices(choose: (audience: Audience) => void): Choices<Audience> {
  return new Choices<Audience>([['own', 'Only me'], ['tablets', 'Tablets'], ['walls', 'Walls']], choose);
}

export const sharedBy = (shared: Shared): string => (shared.own ? '' : `Shared by ${shared.owner}`);

function drawPlot(canvas: HTMLCanvasElement, points: [number, number][], status: Status): void {
  const context = sketch(canvas), width = canvas.clientWidth, floor = canvas.clientHeight - 2;
  const deepest = Math.max(...points.map(([, depth]) => depth));
  const y = (depth: number): number => floor - (deepest > 0 ? depth / deepest : 0) * (floor - 26);
  context.moveTo(0, floor);
  for (const [share, depth] of points) context.lineTo(share * width, y(depth));
  context.lineTo(width, floor);
  Object.assign(context, { fillStyle: '#5ebcf044', strokeStyle: '#5ebcf0', lineWidth: 2, lineJoin: 'round' });
  context.fill();
  context.stroke();
  Object.assign(context, { fillStyle: '#f0f4f8', font: '15px system-ui, sans-serif', textBaseline: 'top' });
  context.fillRect(status.share * (width - 2), 22, 2, floor - 20);
  context.fillStyle = '#b4c0cd';
  context.fillText(deepest > 0 ? `At most ${brief(deepest)} ${status.unit} in the run` : 'Dry all through the run', 0, 2);
}

/** One mark. Its elements stay while its figures change, so that no touch is lost. */
class Card {
  readonly element = make('section', 'card');
  private readonly title = make('span', 'title');
  private readonly owner = make('span', 'small');
  private readonly headline = make('span', 'headline');
  private readonly plot = make('canvas', 'plot');
  private readonly rows = make('dl');
  private readonly place = make('span', 'small');
  private readonly radiusLabel = make('span', 'small');
  private readonly audience: Choices<Audience>;
  private readonly radius: Slider;
  private readonly along: HTMLElement;
  private readonly clearing: HTMLElement;

  constructor({ id, own, colour }: Note, send: Send, toggle: () => void) {
    this.audience = audienceChoices((audience) => send({ do: 'share', id, with: audience }));
    this.radius = new Slider('Radius', 200, (metres) => send({ do: 'radius', id, metres }));
    const step = (by: number, label: string): HTMLElement => button('', () => send({ do: 'step', by }), label);
    this.along = make('div', 'along', step(-1, 'Nearer'), this.place, step(1, 'Behind'));
    this.clearing = make('label', '', this.radiusLabel, this.radius.element);
    const head = make('div', 'head', button('summary', toggle, make('span', 'names', this.title, this.owner), this.headline));
    if (own) head.append(iconButton('close', 'Remove', () => send({ do: 'remove', id })));
    this.audience.element.hidden = !own;
    this.element.append(head, make('div', 'body', this.audience.element, this.plot, this.along, this.clearing, this.rows));
    this.element.style.borderLeftColor = colour;
  }

  show(note: Note, open: boolean, isLatest: boolean, status: Status, setup: Setup): void {
    this.element.classList.toggle('open', open);
    setText(this.title, note.title);
    setText(this.owner, sharedBy(note));
    setText(this.headline, note.headline);
    if (!open) return;
    this.audience.show(note.audience);
    this.along.hidden = !isLatest || note.places < 2;
    setText(this.place, `${note.place + 1} of ${note.places}`);
    this.clearing.hidden = !note.own || !setup.tools.find((tool) => tool.name === note.tool)?.hasRadius;
    this.radius.show(note.radius);
    setText(this.radiusLabel, `Clear ${Math.round(note.radius * unitsPerMetre(status.unit))} ${status.unit} around it`);
    fill(this.rows, note.rows.flatMap(([name, value]) => [make('dt', '', name), make('dd', '', value)]));
    this.plot.hidden = !note.plot;
    if (note.plot) drawPlot(this.plot, note.plot, status);
  }
}

/** The marks that this device may see. Its own newest is open. */
export class Cards {
  readonly element = make('div', 'stack');
  private cards = new Map<number, Card>();
  private open = 0;
  private latest = 0;

  constructor(private readonly send: Send, private readonly refresh: () => void) {}

  show(status: Status, setup: Setup): void {
    const latest = status.notes.find((note) => note.own)?.id ?? 0;
    if (latest !== this.latest) this.open = this.latest = latest;
    const before = this.cards;
    this.cards = new Map(status.notes.map((note) => [note.id, before.get(note.id) ?? new Card(note, this.send, () => this.toggle(note.id))]));
    if ([...before.keys()].join() !== [...this.cards.keys()].join()) fill(this.element, [...this.cards.values()].map((card) => card.element));
    for (const note of status.notes) this.cards.get(note.id)?.show(note, note.id === this.open, note.id === latest, status, setup);
  }

  private toggle(id: number): void {
    this.open = this.open === id ? 0 : id;
    this.refresh();
  }
}
