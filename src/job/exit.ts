// Clean-up for a process that exits in the middle of a job.

const actions = new Set<() => void>();

// The newest first, so that a job stops before its folders go.
function runAll(): void {
  for (const action of [...actions].reverse()) action();
}

/** Returns a function that calls the action off. */
export function atExit(action: () => void): () => void {
  if (actions.size === 0) process.on('exit', runAll);
  actions.add(action);
  return () => {
    if (actions.delete(action) && actions.size === 0) process.off('exit', runAll);
  };
}
