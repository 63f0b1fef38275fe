/** Calls that keep coming put the action off by at most this many delays. */
const MAX_DELAYS = 10;

export interface Debounced {
  schedule(): void;
  cancel(): void;
}

/** Runs `action` once `schedule` has not been called for `delay` milliseconds. */
export function debounce(delay: number, action: () => void): Debounced {
  let timer: NodeJS.Timeout | undefined;
  let since = 0;
  const cancel = (): void => {
    clearTimeout(timer);
    timer = undefined;
  };
  const fire = (): void => {
    cancel();
    action();
  };
  return {
    cancel,
    schedule() {
      if (!timer) since = Date.now();
      else if (Date.now() - since >= (MAX_DELAYS - 1) * delay) return;
      clearTimeout(timer);
      timer = setTimeout(fire, delay);
    },
  };
}
