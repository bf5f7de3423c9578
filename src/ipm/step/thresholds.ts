// The numbers that shape a step.

// Central path

/** The share of the usual floor that is left under the pivots of bare factors. */
export const BARE_FLOOR = 1e-30;
/** A rounder point is further inside each cone by this share of its entries. */
export const ROUNDER = 1e-9;

// Conjugate residuals

export const MOST_STEPS = 12;
/**
 * A step that leaves more than this share of the error is slow, and two of those end the search.
 */
export const SLOW = 0.9;
export const MOST_SLOW_STEPS = 2;
/** An image below this share of the error belongs to a null direction, where K u = b has no u. */
export const NULL_IMAGE = 1e-7;
/** A correction that removes less than this share of the error is not worth its risk. */
export const LEAST_GAIN = 0.01;

// Damping

/** A step cut to this share of its length raises the damping. */
export const SHARP_CUT = 0.5;
/** A full step divides the weight by this. */
export const FADE = 10;
/** The weight is dropped below the first and fitted up to the second, in units of the objective. */
export const LEAST_WEIGHT = 1e-8;
export const MOST_FITTED_WEIGHT = 10;
/** The share of the fitted curvature that is applied, so that the next step may be longer. */
export const UNDERSHOOT = 0.3;
/** No variable's reach is below this share of the geometric mean of all, each in its own unit. */
export const LEAST_REACH = 0.3;

// Direction

export const CURVED_BONUS = 0.09;
/** In an orthant, and in an orthant when even that much of a full step fits. */
export const USUAL_SHARE = 0.99;
export const FINAL_SHARE = 0.999;
/** A step that rounding took out of the cone is taken back by doubling shares within these. */
export const FIRST_RETREAT = 0.1;
export const LAST_RETREAT = 0.5;

// Homogeneous step

/** The least centring parameter sigma, which bounds how far mu can fall in one step. */
export const HOMOGENEOUS_LEAST_SIGMA = 1e-5;
/** A predictor that can go less far than this has its second-order term scaled by its reach. */
export const HOMOGENEOUS_SHORT_REACH = 0.1;

// Line search

/** Armijo's condition: the merit must fall by this share of what its slope promises. */
export const SUFFICIENT_DECREASE = 1e-4;
export const MOST_TRIALS = 120;
/** With no inequalities to blame, this many steps cut by the merit mean kinks. */
export const MANY_CUTS = 4;
/** The search gives up once the promised descent is below this share of the merit's noise. */
export const LOST_IN_NOISE = 1e-3;
/** A direction is worth searching while its slope is above this share of the noise. */
export const WORTH_SEARCHING = 1e-4;
/** A quadratic gains half of its slope in a full step. Within this of that, the model fitted. */
export const MODEL_FIT = 0.1;
/** A rejected step is cut to between these shares of itself: gently at first, then faster. */
export const MILDEST_CUT = 0.5;
export const EARLY_CUT = 0.3;
export const SHARPEST_CUT = 0.1;
/** A full step is extended when it gains more than this share of its slope. */
export const EXTENSION_GAIN = 0.57;
/** But not while the linear residuals are worth more than this share of that gain. */
export const EXTENSION_PENALTY = 0.1;
/** An extended step is at most this long, and moves no variable by more than so many sizes. */
export const LONGEST_EXTENSION = 1e6;
export const LONGEST_MOVE = 1e3;

// Line search step

/** With fewer variables than this, secant steps cost as much in overhead as they save. */
export const FEW_VARIABLES = 40;
/** The least centring parameter sigma, which bounds how far mu can fall in one step. */
export const LEAST_SIGMA = 1e-4;
/** A predictor that can go less far than this has its second-order term scaled by its reach. */
export const SHORT_REACH = 0.3;
/** A predictor that can go less far than this is jammed, and mu may then grow by `MOST_GROWTH`. */
export const JAMMED_REACH = 0.1;
export const MOST_GROWTH = 10;
/** The gap is held above this share of what the residuals are worth in the objective. */
export const GAP_FLOOR = 0.1;
/** A slack is stale when it is this many times the natural size of its function. */
export const STALE = 10;
/** The share of a function's linear terms that counts in its natural size. */
export const TERMS_SHARE = 0.1;
/** The least length reported for a step to a kink, which is progress and no stall. */
export const KINK_STEP = 1e-3;
/** How often a step may be halved to get back into the domain. */
export const MOST_HALVINGS = 60;

// Merit

/** Each weight is this many times its multiplier, so that a centring direction descends. */
export const PENALTY_MARGIN = 1.5;
/** Changes in the merit below this share of the objective's terms cannot be told from rounding. */
export const RESOLUTION = 1e-11;
/** Nor can changes below this share of the problem's own units. */
export const UNIT_RESOLUTION = 100 * Number.EPSILON;

/** A running product is moved into a sum of logarithms before it can leave the range of numbers. */
export const SMALLEST_PRODUCT = 1e-100;
export const LARGEST_PRODUCT = 1e100;

// Newton system

/** The least pivot of a variable, in its natural units. */
export const PRIMAL_FLOOR = 1e-10;
/** Under a line search, a solve with this share of the allowed error spares the next its check. */
export const VERY_ACCURATE = 1e-5;
/** The work of one iteration outside the KKT solver, in products with K. */
export const PRODUCTS_PER_ITERATION = 6;

// Secant steps

/** The cost of a factorisation, in solves, from which secant steps pay. */
export const WORTHWHILE = 6;
/** A dense Hessian is likely to have cost so many factorisations, its evaluation included. */
export const DENSE_HESSIAN_COST = 3;
export const MOST_SECANT_STEPS = 12;
/**
 * A step whose predicted descent is not below this share of the last one's calls for new factors.
 */
export const PROGRESS = 0.9;

// Start

/** A least-squares point is moved into the cone by this many times as far as it is outside. */
export const OVERSHOOT = 1.5;
/** And by at least this many units. */
export const LEAST_SHIFT = 0.01;
/** A slack below this share of its row's unit counts as none. */
export const THIN_SLACK = 1e-3;
