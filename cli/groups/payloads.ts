import type { CommandGroup } from "./group.js";

export const payloads: CommandGroup = {
  heading: "Payloads",
  commands: {
    validate: { flags: () => import("../flags/validate.js"), action: () => import("../commands/validate.js") },
    convert: { flags: () => import("../flags/convert.js"), action: () => import("../commands/convert.js") },
    compare: { flags: () => import("../flags/compare.js"), action: () => import("../commands/compare.js") },
  },
};
