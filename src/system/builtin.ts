/** Loads one of Node's built-in modules on first use. Importing it would slow down every start. */
export const builtin: typeof process.getBuiltinModule = (id: string) =>
  process.getBuiltinModule(id);
