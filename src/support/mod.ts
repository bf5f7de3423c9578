export { Budget, LIBRARY_LIMITS, type SolveLimits } from "./budget.ts";
export {
  InputRangeError,
  InputSyntaxError,
  InputTypeError,
  isInputError,
  LimitError,
} from "./errors.ts";
export { count, describe, didYouMean, listSome, quote } from "./wording.ts";
