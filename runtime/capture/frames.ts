import { Connections } from "./connections.js";
import type { Emit } from "./items.js";
import { LINK_LAYERS } from "./link-layers.js";
import { tcpSegment } from "./packet.js";

/** The largest packet or block that is held in memory. */
export const MAX_FRAME_LENGTH = 16 << 20;

/** Takes the frames of a pcap or pcapng file in order. */
export class Frames {
  /** The number of the frame to come. */
  number = 1;
  private readonly connections: Connections;
  private readonly unknownLinkTypes = new Set<number>();

  constructor(private readonly emit: Emit) {
    this.connections = new Connections(emit);
  }

  accept(frame: Uint8Array, linkType: number, time: () => string | undefined): void {
    const packet = this.number++;
    const link = LINK_LAYERS.get(linkType);
    const segment = link && tcpSegment(frame, link);
    if (segment) this.connections.accept(segment, { packet, time: time() });
    if (link || this.unknownLinkTypes.has(linkType)) return;
    this.unknownLinkTypes.add(linkType);
    const reason = `skipped the packets of link type ${linkType}, which is not supported`;
    this.emit({ kind: "note", origin: { packet }, reason });
  }

  reject(reason: string): void {
    this.emit({ kind: "error", origin: { packet: this.number++ }, reason });
  }

  end(): void {
    this.connections.end();
  }
}
