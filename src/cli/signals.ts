const STATUSES = { SIGHUP: 129, SIGINT: 130, SIGTERM: 143 };
/** How long a job that is stuck in the kernel may keep the process from dying. */
const GRACE_MILLISECONDS = 10_000;

/** Turns the first signal into an abort, whose reason is the exit status. */
export function abortOnSignals(): AbortSignal {
  const controller = new AbortController();
  const names = Object.keys(STATUSES) as Array<keyof typeof STATUSES>;
  const abort = (name: keyof typeof STATUSES): void => {
    if (!controller.signal.aborted) {
      setTimeout(() => process.kill(process.pid, 'SIGKILL'), GRACE_MILLISECONDS).unref();
    }
    controller.abort(STATUSES[name]);
  };
  for (const name of names) process.on(name, abort);
  return controller.signal;
}
