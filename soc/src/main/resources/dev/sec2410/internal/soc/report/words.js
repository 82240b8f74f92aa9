// Numbers and times as the emulator's messages spell them.

export const CYCLES_PER_SECOND = 60e6;

/** @param {number} value */
export function count(value) {
  return value.toLocaleString("en-US");
}

/**
 * @param {number} value
 * @param {string} noun
 */
export function amount(value, noun) {
  return `${count(value)} ${noun}${value === 1 ? "" : "s"}`;
}

/**
 * @param {number} part
 * @param {number} whole
 */
export function percent(part, whole) {
  return `${((100 * part) / whole).toFixed(1)}%`;
}

/**
 * @param {number} cycles
 * @returns {[cycles: number, name: string]}
 */
export function unitOf(cycles) {
  if (cycles >= CYCLES_PER_SECOND) {
    return [CYCLES_PER_SECOND, "s"];
  }
  return cycles >= CYCLES_PER_SECOND / 1e3
    ? [CYCLES_PER_SECOND / 1e3, "ms"]
    : [CYCLES_PER_SECOND / 1e6, "us"];
}

/** @param {number} cycles */
export function duration(cycles) {
  const [size, name] = unitOf(cycles);
  return `${(Math.round((cycles * 1000) / size) / 1000).toFixed(3)} ${name}`;
}

/** @param {number} cycle */
export function moment(cycle) {
  return `${duration(cycle)} (cycle ${count(cycle)})`;
}

/** @param {number} cycles */
export function stretch(cycles) {
  return `${duration(cycles)} (${amount(cycles, "cycle")})`;
}
