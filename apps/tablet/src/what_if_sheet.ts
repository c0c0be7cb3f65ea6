import { button, Choices, make, setText } from './dom';
import type { ChangeKind, Send, WhatIf } from './protocol';

const hints: Record<ChangeKind, string> = {
  barrier: 'Tap each corner, and then Finish.',
  breach: 'Tap each side of a bank or a barrier.',
  pour: 'Tap where water is poured.',
  area: 'Tap two opposite corners.',
};

/** Draws changes for the room's simulation, on a device that the operator lets. */
export class WhatIfSheet {
  readonly element = make('section', 'card open plain');
  /** What a tap draws. */
  kind: ChangeKind = 'barrier';
  private readonly hint = make('p', 'small');
  private readonly line = make('p');
  private readonly finish: HTMLButtonElement;
  private readonly shown: Choices<'hide' | 'show'>;
  private readonly kinds = new Choices<ChangeKind>([['barrier', 'Barrier'], ['breach', 'Breach'], ['pour', 'Pour'], ['area', 'Area']], (kind) => this.choose(kind));

  constructor(send: Send) {
    const key = (step: 'finish' | 'undo' | 'redo', label: string): HTMLButtonElement => button('', () => send({ do: 'what_if', step }), label);
    this.finish = key('finish', 'Finish');
    this.shown = new Choices<'hide' | 'show'>([['hide', 'The model'], ['show', 'The what-if']], (step) => send({ do: 'what_if', step }));
    const keys = make('div', 'pair', this.finish, key('undo', 'Undo'), key('redo', 'Redo'));
    this.element.append(make('div', 'body', this.kinds.element, this.hint, keys, this.shown.element, this.line));
    this.choose(this.kind);
  }

  show({ whatIf }: { whatIf: WhatIf }): void {
    this.finish.disabled = whatIf.points < 2;
    this.shown.show(whatIf.shown ? 'show' : 'hide');
    setText(this.line, whatIf.line);
  }

  private choose(kind: ChangeKind): void {
    this.kind = kind;
    this.kinds.show(kind);
    setText(this.hint, `${hints[kind]} Everyone sees it.`);
  }
}
