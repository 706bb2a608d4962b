// libuv has four threads for all file and DNS calls of the process. fastfill's slow calls share two
// of them, however many jobs run, so that the host program's own calls stay quick.
export const LIBUV_SLOTS = 2;

let freeSlots = LIBUV_SLOTS;
const queue: Array<() => void> = [];

export async function onLibuvPool<T>(call: () => Promise<T>): Promise<T> {
  if (freeSlots > 0) freeSlots--;
  else await new Promise<void>((resolve) => queue.push(resolve));
  try {
    return await call();
  } finally {
    const next = queue.shift();
    if (next) next();
    else freeSlots++;
  }
}
