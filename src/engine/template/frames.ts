// The frames of code around a macro call that has already been expanded.
import type * as t from '@babel/types';
import { Frame, layoutOf, type Variable } from '../evaluate/frame.js';
import type { Binding } from '../../syntax/analysis.js';
import type { Template } from './template.js';

const NO_BINDINGS = layoutOf([]);

/** Builds the code around a call, with a ready-made value in the place of that call. */
export class FilledFrame extends Frame {
  constructor(
    outer: Frame,
    readonly call: t.Node,
    readonly value: t.Node,
    caller = outer,
  ) {
    super(outer.unit, NO_BINDINGS, outer, caller);
  }
}

/** Builds `const $x$ = each(…)` for one item. Its name sees the parameters of the templates in its value. */
export class DeclarationFrame extends FilledFrame {
  constructor(
    outer: Frame,
    call: t.Node,
    value: t.Node,
    readonly item: Frame,
    /** Those templates, outermost first. */
    readonly suppliers: readonly Template[],
  ) {
    super(outer, call, value, item);
  }

  override variable(binding: Binding): Variable {
    for (let frame: Frame | undefined = this.item; frame && frame !== this.parent; frame = frame.caller) {
      if (frame.owns(binding)) return frame.variable(binding);
    }
    return super.variable(binding);
  }
}
