// Numbers as a person writes them.

const RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹";

/** @param {number} exponent */
export function powerOfTen(exponent) {
  return `10${String(exponent)
    .replace(/\d/g, (digit) => RAISED[Number(digit)])
    .replace("-", "⁻")}`;
}

/** @param {number} value */
export function written(value, digits = 4) {
  const rounded = Number(value.toPrecision(digits));
  const size = Math.abs(rounded);
  if (!size || (size >= 1e-3 && size < 1e5)) return String(rounded).replace("-", "−");
  const [mantissa, exponent] = rounded.toExponential().split("e");
  return `${mantissa}·`.replace(/^(-?)1·/, "$1").replace("-", "−") + powerOfTen(Number(exponent));
}

/** @param {number} x @param {number} y */
export function writtenComplex(x, y, digits = 4) {
  if (!y) return written(x, digits);
  if (!x) return `${written(y, digits)}i`;
  return `${written(x, digits)} ${y < 0 ? "−" : "+"} ${written(Math.abs(y), digits)}i`;
}

/**
 * A coordinate on an axis. What is round-off beside the `span` of the view is zero.
 * @param {number} value
 * @param {AxisSetup} axis
 * @param {number} span
 */
export function writtenOn(value, axis, span) {
  if (axis.scale === "power") return written(10 ** value, 3);
  return written(Math.abs(value) < 1e-9 * span ? 0 : value);
}
