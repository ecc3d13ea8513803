/** Below this many operations in a call, to compile a kernel anew costs more than it saves. */
const LEAST_WORK = 50_000;

let copies = 0;

/**
 * `make(arrays)`, from a fresh copy of its code. V8 takes the arrays of a closure that exists only once for constants,
 * which makes a sparse kernel about twice as fast. `make` must use nothing from outside itself.
 */
export function specialised<Arrays, Kernel>(make: (arrays: Arrays) => Kernel, arrays: Arrays, work: number): Kernel {
  if (work < LEAST_WORK) return make(arrays);
  try {
    // Equal texts would share their compiled code.
    return new Function(`"use strict"; return ${make}; // ${copies++}`)()(arrays);
  } catch {
    // The page forbids generated code.
    return make(arrays);
  }
}
