import type { CommandGroup } from "./group.js";

export const routes: CommandGroup = {
  heading: "Routes",
  commands: {
    decode: { flags: () => import("../flags/decode.js"), action: () => import("../commands/decode.js") },
    encode: { flags: () => import("../flags/encode.js"), action: () => import("../commands/encode.js") },
    explain: { flags: () => import("../flags/explain.js"), action: () => import("../commands/explain.js") },
    routes: { flags: () => import("../flags/routes.js"), action: () => import("../commands/routes.js") },
    peers: { flags: () => import("../flags/peers.js"), action: () => import("../commands/peers.js") },
  },
};
