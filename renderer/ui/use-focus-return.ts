import { useState } from 'react';

/** Gives a function that hands the focus back to where it was at first, unless something else has taken it. */
export function useFocusReturn(): () => void {
  const [opener] = useState(document.activeElement as HTMLElement | null);
  return () => {
    if (document.activeElement === document.body) opener?.focus();
  };
}
