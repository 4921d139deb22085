import type { Credentials } from "../runtime/restconf/server/http/guards.js";
import { CommandFailure } from "./failure.js";

export function environmentCredentials(): Credentials | undefined {
  const { YANGCAST_USER: user, YANGCAST_PASSWORD: password } = process.env;
  if (!user !== !password) throw new CommandFailure("Set both YANGCAST_USER and YANGCAST_PASSWORD, or neither.");
  return user && password ? { user, password } : undefined;
}
