/** `maybe` is what cannot be decided without compiling. */
export type Truth = 'yes' | 'maybe' | 'no';

export function truthFrom(holds: boolean): Truth {
  return holds ? 'yes' : 'no';
}

export function both(left: Truth, right: Truth): Truth {
  return left === 'no' || right === 'no' ? 'no' : left === 'yes' ? right : 'maybe';
}

export function either(left: Truth, right: Truth): Truth {
  return not(both(not(left), not(right)));
}

export function not(truth: Truth): Truth {
  return truth === 'maybe' ? truth : truthFrom(truth === 'no');
}
