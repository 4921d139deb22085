/** The run cannot start or go on: an option, the project file or a named input is wrong. */
export class UsageError extends Error {}
