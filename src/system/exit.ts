// Runs clean-up actions if the process exits in the middle of a job.

const actions = new Set<() => void>();

// Runs the newest action first, so that a job stops writing before its folders are removed.
function runAll(): void {
  for (const action of [...actions].reverse()) action();
}

/** Registers an action. Returns a function that unregisters it. */
export function atExit(action: () => void): () => void {
  if (actions.size === 0) process.on('exit', runAll);
  actions.add(action);
  return () => {
    if (actions.delete(action) && actions.size === 0) process.off('exit', runAll);
  };
}
