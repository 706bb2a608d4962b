/** Loads one of Node's modules when it is first needed: each costs start-up time. */
export const builtin: typeof process.getBuiltinModule = (id: string) =>
  process.getBuiltinModule(id);
