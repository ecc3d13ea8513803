/** Sums over the states, with weights between 0 and 1, that are wanted at many times. */
export interface Observer {
  readonly count: number;
  /** Adds the sums to `into`, which starts as zeros. It must be linear. */
  observe(mass: Float64Array, into: Float64Array): void;
}

/** The probability of each class of states. */
export function classObserver(classOf: Int32Array | Uint8Array, count: number): Observer {
  return {
    count,
    observe(mass: Float64Array, into: Float64Array): void {
      for (let state = 0; state < mass.length; state++) into[classOf[state]] += mass[state];
    },
  };
}

export function observed(observer: Observer, mass: Float64Array): Float64Array {
  const sums = new Float64Array(observer.count);
  observer.observe(mass, sums);
  return sums;
}
