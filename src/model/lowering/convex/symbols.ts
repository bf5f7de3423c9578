// The symbols that a convex model's linear forms are written in: the user's variables, auxiliary
// variables, and smooth terms. The curvature and the sign of a form follow from those of its
// symbols.

import type { Budget } from "../../../support/mod.ts";
import { isOnSide, plus, signOf, times } from "../../algebra/constants.ts";
import { FormList } from "../../algebra/form_list.ts";
import {
  constantOf,
  formOf,
  type FormOrConstant,
  type LinearForm,
  symbolForm,
  weightOf,
} from "../../algebra/linear_form.ts";
import type { Site } from "../../algebra/site.ts";
import { type Constant, type Differentiable, valueOf } from "../../algebra/tape.ts";
import { BYTES } from "../../costs.ts";
import type { Node } from "../../syntax/tree.ts";
import type { SmoothTerm } from "./curves.ts";
import {
  AFFINE,
  areAlike,
  type Curvature,
  type Guess,
  newInfo,
  type Range,
  type SymbolInfo,
} from "./symbol_info.ts";

/** A use of an atom brings in up to so many symbols for each entry, as that of huber does. */
const MOST_PER_ENTRY = 3;

/** The form that stands for an atom, and the values of that atom's arguments. */
interface Meaning {
  readonly form: LinearForm;
  readonly args: readonly number[];
}

/** Each method that adds a symbol returns the form that is that symbol alone. */
export class Symbols {
  /** By id. One is changed only through `amend`, as it may serve many symbols. */
  readonly all: Readonly<SymbolInfo>[] = [];
  /** The use of an atom that is being lowered. */
  site: Site | undefined;
  /** How many symbols the arguments of the terms have in all. */
  termEntries = 0;
  /** By id, where its operands start among `forms`, and the same for its meaning. */
  private readonly operandsAt: number[] = [];
  private readonly meaningAt: number[] = [];
  private readonly forms = new FormList();

  constructor(private readonly budget: Budget) {}

  /** One of the user's variables, whose memory was reserved when it was declared. */
  addVariable(range: Range, isDeclaredPositive: boolean = false): LinearForm {
    const info = newInfo(AFFINE, range, undefined);
    info.isDeclaredPositive = isDeclaredPositive;
    return this.add(info);
  }

  /** A variable that the lowering of `node` brings in. Without a guess, it starts at 0. */
  addAuxiliary(
    curvature: Curvature,
    range: Range,
    node: Node,
    guess?: Guess,
    operands?: readonly LinearForm[],
  ): LinearForm {
    this.budget.reserve(BYTES.symbol + (guess ? BYTES.guess : 0), "its expressions");
    const info = newInfo(curvature, range, node);
    info.guess = guess;
    return this.add(info, operands);
  }

  addTerm(term: SmoothTerm, curvature: Curvature, range: Range, node: Node): LinearForm {
    this.budget.reserve(BYTES.symbol + BYTES.term, "its expressions");
    const { curve, parameter, argument, partner, entries } = term;
    const info = newInfo(curvature, range, node);
    info.curve = curve;
    info.parameter = parameter;
    this.termEntries += argument.ids.length;
    return this.add(info, entries ?? (partner ? [argument, partner] : [argument]));
  }

  addPlaceholder(range: Range, site: Site): LinearForm {
    const ofInfo = this.all.at(-1)?.site === site ? 0 : BYTES.symbolInfo;
    this.budget.reserve(BYTES.placeholder + ofInfo, "its expressions");
    const info = newInfo(AFFINE, range, site.node);
    info.site = site;
    info.isPlaceholder = true;
    return this.add(info);
  }

  amend(id: number, change: (info: SymbolInfo) => void): void {
    const info = { ...this.all[id] };
    change(info);
    this.all[id] = this.shared(info, id);
  }

  /** Records that a form, whose last symbol is `id`, stands for an atom of these arguments. */
  setMeaning(
    id: number,
    form: LinearForm,
    atom: Differentiable,
    args: readonly FormOrConstant[],
  ): void {
    while (this.meaningAt.length <= id) this.meaningAt.push(0);
    this.meaningAt[id] = this.forms.append([form]);
    this.forms.append(args.map(formOf));
    this.amend(id, (info) => {
      info.atom = atom;
      info.arity = args.length;
    });
  }

  /** Of a symbol that has an atom, where the symbols have these values. */
  meaningOf(id: number, values: ArrayLike<number>): Meaning {
    const { forms, meaningAt: { [id]: first } } = this;
    return { form: forms.at(first), args: forms.valuesAt(first + 1, this.all[id].arity, values) };
  }

  /** The first is a term's argument. */
  operand(id: number, k: number = 0): LinearForm {
    return this.forms.at(this.operandsAt[id] + k);
  }

  operandValues(id: number, values: ArrayLike<number>): number[] {
    return this.forms.valuesAt(this.operandsAt[id], this.all[id].operands, values);
  }

  /** Whether a form is affine in the user's variables, with no bound standing in for anything. */
  isExact({ ids, weights }: LinearForm): boolean {
    return ids.every((id, k) => this.all[id].isExact || weights[k] === 0);
  }

  /** The least value that the ranges of its symbols allow a form. */
  lowest(form: LinearForm): Constant {
    return this.extreme(form, -1);
  }

  /** The greatest value that the ranges of its symbols allow a form. */
  highest(form: LinearForm): Constant {
    return this.extreme(form, 1);
  }

  /** 1 if the form is known to be nonnegative, -1 if nonpositive, and otherwise 0. */
  sign(form: LinearForm): number {
    if (isOnSide(this.lowest(form), 1)) return 1;
    return isOnSide(this.highest(form), -1) ? -1 : 0;
  }

  /** Whether the form is known never to be zero or less. */
  isPositive(form: LinearForm): boolean {
    const lowest = this.lowest(form);
    if (valueOf(lowest) > 0) return signOf(lowest) > 0;
    const lifts = (id: number, k: number): boolean =>
      this.all[id].isDeclaredPositive && valueOf(this.all[id].low) === 0 && form.weights[k] > 0;
    return form.ids.some(lifts) && isOnSide(lowest, 1);
  }

  /** A symbol that, with its weight, keeps the form from having the wanted curvature. */
  offender(form: LinearForm, wanted: Curvature): SymbolInfo | undefined {
    const { ids } = form;
    for (let k = 0; k < ids.length; k++) {
      const symbol = this.all[ids[k]];
      const curvature = symbol.curvature && signOf(weightOf(form, k)) * symbol.curvature;
      if (curvature !== AFFINE && curvature !== wanted) return symbol;
    }
    return undefined;
  }

  hasTerms({ ids }: LinearForm): boolean {
    return ids.some((id) => this.all[id].curve !== undefined);
  }

  private add(info: SymbolInfo, operands?: readonly LinearForm[]): LinearForm {
    const id = this.all.length;
    info.site ??= this.site;
    info.operands = operands?.length ?? 0;
    this.operandsAt.push(operands ? this.forms.append(operands) : 0);
    this.all.push(this.shared(info, id));
    return symbolForm(id);
  }

  /** That of a symbol just before `id`, if it is the same. */
  private shared(info: SymbolInfo, id: number): SymbolInfo {
    for (let other = id - 1; other >= 0 && other >= id - MOST_PER_ENTRY; other--) {
      if (areAlike(this.all[other], info)) return this.all[other];
    }
    return info;
  }

  /** The value of the form at the corner of the ranges where side times the form is largest. */
  private extreme(form: LinearForm, side: number): Constant {
    const { ids, weights } = form;
    const endOf = (k: number): Constant => this.all[ids[k]][side * weights[k] > 0 ? "high" : "low"];
    for (let k = 0; k < ids.length; k++) {
      if (weights[k] !== 0 && !Number.isFinite(valueOf(endOf(k)))) return side * Infinity;
    }
    let value = constantOf(form);
    for (let k = 0; k < ids.length; k++) {
      const weight = weightOf(form, k);
      if (signOf(weight) !== 0) value = plus(value, times(weight, endOf(k)));
    }
    return value;
  }
}
