import { Scale, type SymmetricCone } from "./cone.ts";

/**
 * The cone u_0 >= |u_1|, with barrier -log u'Ju and J = diag(1, -I).
 * W = beta [w_0, w_1'; w_1, I + w_1 w_1' / (1 + w_0)], where w'Jw = 1.
 */
export class SecondOrderCone implements SymmetricCone {
  /** A cone of size 1 is a half-line, and has one eigenvalue. */
  readonly degree: number;
  beta = NaN;
  /** sqrt(lambda'J lambda) */
  private radius = NaN;
  /**
   * Of beta, of the radius and of 1 + w_0. In a small cone, a quotient costs as much as the rest.
   */
  private inverseBeta = NaN;
  private inverseRadius = NaN;
  private inverseHead = NaN;

  /** `w` is shared by all second-order cones, and laid out like s and z. */
  constructor(readonly at: number, readonly size: number, readonly w: Float64Array) {
    this.degree = Math.min(size, 2);
  }

  writeIdentity(e: Float64Array): void {
    e[this.at] = 1;
  }

  /**
   * With s and z normalised to s'Js = z'Jz = 1, and gamma = sqrt((1 + s'z) / 2):
   * w = (s + J z) / (2 gamma). beta^2 is the ratio of the radii that were divided out.
   */
  updateScaling(s: Float64Array, z: Float64Array, lambda: Float64Array): boolean {
    const { at, size, w } = this;
    const end = at + size;
    const sRadius = this.radiusOf(s);
    const zRadius = this.radiusOf(z);
    if (!(sRadius > 0 && zRadius > 0 && sRadius * zRadius < Infinity)) return false;

    const toS = 1 / sRadius;
    const toZ = 1 / zRadius;
    const s0 = s[at] * toS;
    const z0 = z[at] * toZ;
    // The normalised s'z is at least 1, but for rounding.
    const product = Math.max(1, (s[at] * z[at] + this.tailDot(s, z)) * toS * toZ);
    const gamma = Math.sqrt((1 + product) / 2);
    this.beta = Math.sqrt(sRadius * toZ);
    this.radius = Math.sqrt(sRadius * zRadius);

    // The tails come from the formulas, and the heads from w'Jw = 1 and lambda'J lambda = radius^2.
    const share = this.radius / (s0 + z0 + 2 * gamma);
    const toW = 0.5 / gamma;
    let wSquares = 0;
    let lambdaSquares = 0;
    for (let i = at + 1; i < end; i++) {
      const ofW = (s[i] * toS - z[i] * toZ) * toW;
      const ofLambda = share * ((gamma + z0) * s[i] * toS + (gamma + s0) * z[i] * toZ);
      w[i] = ofW;
      lambda[i] = ofLambda;
      wSquares += ofW * ofW;
      lambdaSquares += ofLambda * ofLambda;
    }
    w[at] = Math.sqrt(1 + wSquares);
    lambda[at] = Math.sqrt(sRadius * zRadius + lambdaSquares);
    this.inverseBeta = 1 / this.beta;
    this.inverseRadius = 1 / this.radius;
    this.inverseHead = 1 / (1 + w[at]);
    return true;
  }

  /** W is symmetric, and W^-1 is W with 1 / beta for beta and -w_1 for w_1. */
  scale(u: Float64Array, v: Float64Array, form: Scale): void {
    const { at, size, w } = this;
    const forward = form === Scale.Transpose;
    const sign = forward ? 1 : -1;
    const factor = forward ? this.beta : this.inverseBeta;
    const along = this.tailDot(w, u);
    const head = u[at];
    const shift = sign * head + along * this.inverseHead;
    v[at] = factor * (w[at] * head + sign * along);
    for (let i = at + 1; i < at + size; i++) v[i] = factor * (u[i] + shift * w[i]);
  }

  linearize(
    lambda: Float64Array,
    target: number,
    weight: number,
    ds: Float64Array,
    dz: Float64Array,
    q: Float64Array,
  ): void {
    const { at, size } = this;
    const end = at + size;

    // q := degree target e - weight (ds o dz), where u o v = (u'v, u_0 v_1 + v_0 u_1).
    q[at] = this.degree * target - weight * (ds[at] * dz[at] + this.tailDot(ds, dz));
    for (let i = at + 1; i < end; i++) q[i] = -weight * (ds[at] * dz[i] + dz[at] * ds[i]);

    // q := u - lambda, where lambda o u = q:
    // u_0 = lambda'J q / lambda'J lambda and u_1 = (q_1 - u_0 lambda_1) / lambda_0.
    const head = (lambda[at] * q[at] - this.tailDot(lambda, q)) / (this.radius * this.radius);
    q[at] = head - lambda[at];
    const inverse = 1 / lambda[at];
    for (let i = at + 1; i < end; i++) q[i] = (q[i] - head * lambda[i]) * inverse - lambda[i];
  }

  relativeRates(lambda: Float64Array, d: Float64Array, rates: Float64Array): number {
    // The hyperbolic rotation that takes lambda to a multiple of e takes d to (head, tail).
    const { at, size, radius, inverseRadius } = this;
    const head = (lambda[at] * d[at] - this.tailDot(lambda, d)) * inverseRadius;
    const shift = (head + d[at]) / (lambda[at] + radius);
    let squares = 0;
    for (let i = at + 1; i < at + size; i++) {
      const entry = d[i] - shift * lambda[i];
      squares += entry * entry;
    }

    // The eigenvalues of (head, tail) are head -+ |tail|.
    const tail = Math.sqrt(squares);
    rates[at] = (head - tail) * inverseRadius;
    if (size > 1) rates[at + 1] = (head + tail) * inverseRadius;
    return rates[at];
  }

  isInterior(u: Float64Array): boolean {
    return this.radiusOf(u) > 0;
  }

  spreadZeros(isZero: Int32Array): void {
    if (isZero[this.at]) isZero.fill(1, this.at, this.at + this.size);
  }

  /** A rotation can mix any two entries, so each gets the size of the largest. */
  envelope(sizes: Float64Array): void {
    const { at, size } = this;
    let largest = 0;
    for (let i = at; i < at + size; i++) largest = Math.max(largest, sizes[i]);
    for (let i = at; i < at + size; i++) sizes[i] = largest;
  }

  /** u_1'v_1 */
  tailDot(u: Float64Array, v: Float64Array): number {
    let sum = 0;
    for (let i = this.at + 1, end = this.at + this.size; i < end; i++) sum += u[i] * v[i];
    return sum;
  }

  /** sqrt(u'Ju), or NaN outside the cone. */
  private radiusOf(u: Float64Array): number {
    const tail = Math.sqrt(this.tailDot(u, u));
    return Math.sqrt(u[this.at] - tail) * Math.sqrt(u[this.at] + tail);
  }
}
