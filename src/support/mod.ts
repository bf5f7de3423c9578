export { Budget, LIBRARY_LIMITS, type SolveLimits } from "./budget.ts";
export {
  InputRangeError,
  InputSyntaxError,
  InputTypeError,
  isInputError,
  LimitError,
} from "./errors.ts";
export { describeCharacter, NOT_UTF8, placeOf } from "./place.ts";
export {
  count,
  describe,
  didYouMean,
  didYouMeanClosely,
  listSome,
  printable,
  quote,
} from "./wording.ts";
export { replaceWithin } from "./replace.ts";
export { TimeLimit } from "./time_limit.ts";
