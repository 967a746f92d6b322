/**
 * Runs `work`, and aborts its controller after a time, or when `outer` is aborted. It gives nothing if the time ran out.
 * `AbortSignal.timeout` leaves a finalizer behind, and an older Electron never quits if that falls due as it exits.
 */
export async function withTimeLimit<Result>(
  milliseconds: number,
  work: (limit: AbortController) => Promise<Result>,
  outer?: AbortSignal,
): Promise<Result | undefined> {
  outer?.throwIfAborted();
  const limit = new AbortController();
  const stop = () => limit.abort();
  let isLate = false;
  const timer = setTimeout(() => {
    isLate = true;
    stop();
  }, milliseconds);
  outer?.addEventListener('abort', stop);
  try {
    return await work(limit);
  } catch (error) {
    if (isLate && !outer?.aborted) return undefined;
    throw error;
  } finally {
    clearTimeout(timer);
    outer?.removeEventListener('abort', stop);
  }
}
