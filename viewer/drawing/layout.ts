// Places a graph. A few PEs stand in a column on the right; many form a grid below the tunnels.
import dagre from "@dagrejs/dagre";
import type { Graph, GraphNode, Look } from "./graph.js";

export interface Box extends GraphNode {
  readonly kind: "pe" | "tunnel" | "chip";
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
}

export interface Line {
  readonly path: string;
  readonly look: Look;
}

export interface Layout {
  readonly width: number;
  readonly height: number;
  readonly boxes: readonly Box[];
  readonly lines: readonly Line[];
  readonly headings: readonly { readonly text: string; readonly x: number }[];
  readonly inGrid: boolean;
  readonly hiddenPes: number;
}

export const MOST_IN_COLUMN = 9;
const MOST_IN_GRID = 320;
const GRID = "grid";
const GRID_WIDTH = 880;
const MARGIN = 14;
const HEADING_HEIGHT = 26;
const CHIP = { height: 22, gapX: 8, gapY: 13 };
/** Of the monospaced title, and at most of a caption. */
const CHARACTER = { title: 7.9, caption: 6.9, chip: 6.7 };
/** What matters most is drawn last, on top, and listed first. */
const LOOKS: readonly Look[] = ["dim", "plain", "lit", "doubtful", "broken"];

function widthOf(nodes: readonly GraphNode[]): number {
  const widths = nodes.flatMap(({ title, captions }) => [
    title.length * CHARACTER.title,
    ...captions.map(({ length }) => length * CHARACTER.caption),
  ]);
  return Math.ceil(Math.max(110, ...widths)) + 28;
}

export function layOut(graph: Graph): Layout {
  const inGrid = graph.receivers.length > MOST_IN_COLUMN;
  const placer = new dagre.graphlib.Graph().setDefaultEdgeLabel(() => ({}));
  const top = MARGIN + (inGrid ? 0 : HEADING_HEIGHT);
  placer.setGraph({
    rankdir: inGrid ? "TB" : "LR",
    nodesep: 16,
    ranksep: inGrid ? 36 : 110,
    marginx: MARGIN,
    marginy: 0,
  });
  const ranks = [
    { text: "Upstream PE", kind: "pe", nodes: graph.senders, height: 48 },
    { text: "Tunnel", kind: "tunnel", nodes: graph.tunnels, height: 62 },
    {
      text: graph.tunnels.length > 0 ? "Receiving PE" : "PE",
      kind: "pe",
      nodes: inGrid ? [] : graph.receivers,
      height: 48,
    },
  ] as const;
  for (const { nodes, height } of ranks) {
    const width = widthOf(nodes);
    for (const { id } of nodes) placer.setNode(id, { width, height });
  }
  const edges = graph.edges.filter(({ to }) => placer.hasNode(to));
  for (const { from, to } of edges) placer.setEdge(from, to);
  if (inGrid) {
    placer.setNode(GRID, { width: GRID_WIDTH, height: 0 });
    for (const { id } of graph.tunnels) placer.setEdge(id, GRID);
  } else if (graph.tunnels[0]) {
    // A PE that no tunnel reaches still belongs in the last column.
    for (const { id } of graph.receivers) if (!placer.inEdges(id)?.length) placer.setEdge(graph.tunnels.at(-1)!.id, id);
  }
  // The order given has what matters most first.
  dagre.layout(placer, { disableOptimalOrderHeuristic: true });

  const corner = (id: string): Pick<Box, "x" | "y" | "width" | "height"> => {
    const { x, y, width, height } = placer.node(id) as Box;
    return { x: x - width / 2, y: top + y - height / 2, width, height };
  };
  const boxes: Box[] = ranks.flatMap(({ nodes, kind }) => nodes.map((node) => ({ ...node, kind, ...corner(node.id) })));
  const lines = edges.map(({ from, to, look }): Line => {
    const [a, b] = [corner(from), corner(to)];
    if (inGrid) return { look, path: curve(a.x + a.width / 2, a.y + a.height, b.x + b.width / 2, b.y, "down") };
    return { look, path: curve(a.x + a.width, a.y + a.height / 2, b.x, b.y + b.height / 2, "right") };
  });
  if (inGrid) fillGrid(graph, corner(GRID), boxes, lines);
  return {
    width: Math.max(...boxes.map(({ x, width }) => x + width), inGrid ? corner(GRID).x + GRID_WIDTH : 0) + MARGIN,
    height: Math.max(0, ...boxes.map(({ y, height }) => y + height)) + MARGIN,
    boxes,
    lines: lines.sort((a, b) => LOOKS.indexOf(a.look) - LOOKS.indexOf(b.look)),
    headings: inGrid ? [] : ranks.flatMap(({ text, nodes: [first] }) => (first ? { text, x: corner(first.id).x } : [])),
    inGrid,
    hiddenPes: inGrid ? Math.max(0, graph.receivers.length - MOST_IN_GRID) : 0,
  };
}

function curve(x1: number, y1: number, x2: number, y2: number, direction: "down" | "right"): string {
  const [x, y] = [(x1 + x2) / 2, (y1 + y2) / 2];
  return `M${x1} ${y1}C${direction === "down" ? `${x1} ${y} ${x2} ${y}` : `${x} ${y1} ${x} ${y2}`} ${x2} ${y2}`;
}

/** The tunnels feed a trunk on the left, with a branch above each row and a twig to each PE. */
function fillGrid(graph: Graph, { x: trunk, y: top }: Pick<Box, "x" | "y">, boxes: Box[], lines: Line[]): void {
  const pes = graph.receivers.toSorted((a, b) => LOOKS.indexOf(b.look) - LOOKS.indexOf(a.look)).slice(0, MOST_IN_GRID);
  const least = Math.max(...pes.map(({ title }) => title.length + 2)) * CHARACTER.chip + 12 + CHIP.gapX;
  const columns = Math.max(1, Math.floor((GRID_WIDTH - MARGIN) / least));
  const step = (GRID_WIDTH - MARGIN) / columns;
  const isChosen = (look: Look): boolean => look !== "dim" && look !== "plain";
  const carrier = graph.tunnels.find(({ look }) => isChosen(look));
  const treeLook = graph.edges.find(({ to }) => to === carrier?.id)?.look ?? "dim";
  const idle = carrier ? "dim" : "plain";
  const bus = top - 16;
  for (const { id, x, y, width, height, kind, look } of boxes) {
    if (kind !== "tunnel") continue;
    lines.push({ look: id === carrier?.id ? treeLook : look, path: `M${x + width / 2} ${y + height}V${bus}H${trunk}` });
  }
  const reached = new Set(graph.edges.map(({ to }) => to));
  for (const [at, pe] of pes.entries()) {
    const x = trunk + MARGIN + (at % columns) * step;
    const y = top + 6 + Math.floor(at / columns) * (CHIP.height + CHIP.gapY);
    boxes.push({ ...pe, kind: "chip", x, y, width: step - CHIP.gapX, height: CHIP.height });
    if (!reached.has(pe.id)) continue;
    const [middle, branch] = [x + (step - CHIP.gapX) / 2, y - CHIP.gapY / 2];
    lines.push({ look: carrier && isChosen(pe.look) ? treeLook : idle, path: `M${trunk} ${bus}V${branch}H${middle}` });
    lines.push({ look: pe.look, path: `M${middle} ${branch}V${y}` });
  }
}
