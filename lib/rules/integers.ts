/** CEL integers have 64 bits. They stay fast JavaScript numbers for as long as those are exact. */
export type Integer = number | bigint;

/** Undefined on overflow. */
export function toInteger(exact: bigint): Integer | undefined {
  if (BigInt.asIntN(64, exact) !== exact) return undefined;
  const small = Number(exact);
  return Number.isSafeInteger(small) ? small : exact;
}

function exactly(fast: (a: number, b: number) => number, slow: (a: bigint, b: bigint) => bigint) {
  return (left: Integer, right: Integer): Integer | undefined => {
    if (typeof left === "number" && typeof right === "number") {
      const result = fast(left, right);
      if (Number.isSafeInteger(result)) return result + 0;
    }
    return toInteger(slow(BigInt(left), BigInt(right)));
  };
}

const quotient = exactly(
  (a, b) => (a - (a % b)) / b,
  (a, b) => a / b,
);
const remainder = exactly(
  (a, b) => a % b,
  (a, b) => a % b,
);

export const INTEGER_ARITHMETIC = {
  "+": exactly(
    (a, b) => a + b,
    (a, b) => a + b,
  ),
  "-": exactly(
    (a, b) => a - b,
    (a, b) => a - b,
  ),
  "*": exactly(
    (a, b) => a * b,
    (a, b) => a * b,
  ),
  "/": (left: Integer, right: Integer) => (right === 0 ? undefined : quotient(left, right)),
  "%": (left: Integer, right: Integer) => (right === 0 ? undefined : remainder(left, right)),
};
