import type { CommandGroup } from "./group.js";

export const models: CommandGroup = {
  heading: "Models",
  commands: {
    generate: { flags: () => import("../flags/generate.js"), action: () => import("../commands/generate.js") },
    tree: { flags: () => import("../flags/tree.js"), action: () => import("../commands/tree.js") },
    diff: { flags: () => import("../flags/diff.js"), action: () => import("../commands/diff.js") },
  },
};
