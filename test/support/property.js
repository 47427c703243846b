/** Seeded and quick. `FUZZ=50` tries fifty times as many cases, from a new seed. */
const FUZZ = Number(process.env.FUZZ ?? 0);

export const runs = (count) => (FUZZ ? { numRuns: count * FUZZ } : { numRuns: count, seed: 1 });

export const TIMEOUT = 60_000 * (FUZZ || 1);
