import { Cards } from './cards';
import { button, byId, Choices, fill, icon, make, setPressed, setText, showClock } from './dom';
import { DriveSheet } from './drive_sheet';
import { OverlaySheet, showLegend } from './overlay_sheet';
import type { ChangeKind, Send, Setup, Status, Tool, Unit } from './protocol';
import { WhatIfSheet } from './what_if_sheet';

type Page = 'marks' | 'overlay' | 'drive' | 'whatIf' | 'more';

/** Everything on the page but the picture: the bar, the sheet, the clock and the legend. */
export class Panels {
  tool: Tool | undefined;
  private page: Page = 'marks';
  private setup: Setup | undefined;
  private status: Status | undefined;
  private buttons: [HTMLElement, () => boolean][] = [];
  private readonly units: Choices<Unit>;
  private readonly identity = make('p');
  private readonly pages: Record<Page, { element: HTMLElement; show(status: Status, setup: Setup): void }>;
  private readonly whatIf: WhatIfSheet;

  /** `ways` are the buttons that change how the device looks at the room. */
  constructor(send: Send, chooseUnit: (unit: Unit) => void, ways: HTMLElement) {
    this.units = new Choices<Unit>([['m', 'Metres'], ['ft', 'Feet']], chooseUnit);
    const more = make('section', 'card open plain', make('div', 'body', this.identity, this.units.element, ways));
    this.whatIf = new WhatIfSheet(send);
    this.pages = {
      marks: new Cards(send, () => this.refresh()),
      overlay: new OverlaySheet(send),
      drive: new DriveSheet(send),
      whatIf: this.whatIf,
      more: { element: more, show: (status) => this.units.show(status.unit) },
    };
    window.addEventListener('resize', () => this.refresh());
    this.turnTo('marks');
  }

  setUp(setup: Setup): void {
    this.setup = setup;
    this.tool = setup.tools.find((tool) => tool.name === this.tool?.name) ?? setup.tools[0];
    document.body.style.setProperty('--own', setup.colour);
    setText(this.identity, `${setup.name}, in ${setup.scene}`);
    const pageButton = (page: Page, title: string): [HTMLElement, () => boolean] => [
      button('', () => this.turnTo(this.page === page ? 'marks' : page), icon(page), title),
      () => this.page === page,
    ];
    this.buttons = setup.tools.map((tool) => [
      button('tool', () => ((this.tool = tool), this.turnTo('marks')), icon(tool.name), tool.title),
      () => this.tool === tool,
    ]);
    const mayChange = this.status?.whatIf.mayChange ?? false;
    this.buttons.push(pageButton('overlay', 'Overlay'));
    if (setup.mayDrive) this.buttons.push(pageButton('drive', 'Drive'));
    if (mayChange) this.buttons.push(pageButton('whatIf', 'What if'));
    this.buttons.push(pageButton('more', 'More'));
    fill(byId('bar'), this.buttons.map(([element]) => element));
    this.turnTo((this.page === 'drive' && !setup.mayDrive) || (this.page === 'whatIf' && !mayChange) ? 'marks' : this.page);
  }

  show(status: Status): void {
    const couldChange = this.status?.whatIf.mayChange ?? false;
    this.status = status;
    if (this.setup && status.whatIf.mayChange !== couldChange) this.setUp(this.setup);
    showClock(status, status.whatIf.label);
    showLegend(byId('legend'), status.overlay);
    this.refresh();
  }

  turnTo(page: Page): void {
    const sheet = byId('sheet');
    this.page = page;
    if (sheet.firstChild !== this.pages[page].element) fill(sheet, [this.pages[page].element]);
    for (const [element, isOn] of this.buttons) setPressed(element, isOn());
    this.refresh();
  }

  /** What a tap draws, in place of using the tool. */
  change(): ChangeKind | null {
    return this.page === 'whatIf' ? this.whatIf.kind : null;
  }

  private refresh(): void {
    if (this.status && this.setup) this.pages[this.page].show(this.status, this.setup);
  }
}
