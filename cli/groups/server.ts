import type { CommandGroup } from "./group.js";

export const server: CommandGroup = {
  heading: "Server",
  commands: {
    serve: { flags: () => import("../flags/serve.js"), action: () => import("../commands/serve.js") },
  },
};
