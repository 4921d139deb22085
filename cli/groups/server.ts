import type { CommandGroup } from "./group.js";

export const server: CommandGroup = {
  heading: "Server",
  commands: {
    serve: { flags: () => import("../flags/serve.js"), action: () => import("../commands/serve.js") },
    backup: { flags: () => import("../flags/backup.js"), action: () => import("../commands/backup.js") },
    recover: { flags: () => import("../flags/recover.js"), action: () => import("../commands/recover.js") },
  },
};
