import type { CommandGroup } from "./group.js";

export const models: CommandGroup = {
  heading: "Models",
  commands: {
    pull: { flags: () => import("../flags/pull.js"), action: () => import("../commands/pull.js") },
    generate: { flags: () => import("../flags/generate.js"), action: () => import("../commands/generate.js") },
    tree: { flags: () => import("../flags/tree.js"), action: () => import("../commands/tree.js") },
    diff: { flags: () => import("../flags/diff.js"), action: () => import("../commands/diff.js") },
  },
};
