/** What was asked cannot be done, for a reason that is the user's to mend. The message says why, and what to do. */
export class Refusal extends Error {}
