import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import type { Finding, Flow, Vpn } from "../../runtime/mvpn/analysis/explanation.js";
import { counted } from "../../runtime/mvpn/analysis/text.js";
import { SIGNS } from "../components/badge.js";
import { routeHref } from "../data/location.js";
import { graphOf, type Look } from "./graph.js";
import { type Box, layOut, MOST_IN_COLUMN } from "./layout.js";

const MOST_TUNNELS = { besideColumn: 7, aboveGrid: 4 };
const MARKS: Partial<Record<Look, string>> = { lit: SIGNS.ok, broken: SIGNS.error, doubtful: SIGNS.warning };
const LEGEND = { lit: "carries the flow", broken: "broken", dim: "not used by it" } as const;

interface DrawingProps {
  readonly vpn: Vpn;
  readonly flow: Flow | undefined;
  /** Those of the flow, or with none chosen those of the VPN. */
  readonly findings: readonly Finding[];
}

export function Drawing({ vpn, flow, findings }: DrawingProps): JSX.Element {
  const { width, height, boxes, lines, headings, inGrid, hiddenPes, hiddenTunnels } = useMemo(() => {
    const most = vpn.members.length > MOST_IN_COLUMN ? MOST_TUNNELS.aboveGrid : MOST_TUNNELS.besideColumn;
    const graph = graphOf(vpn, flow, findings, most);
    return { ...layOut(graph), hiddenTunnels: graph.hiddenTunnels };
  }, [vpn, flow, findings]);
  const hidden = [
    hiddenTunnels > 0 && counted(hiddenTunnels, "more tunnel"),
    hiddenPes > 0 && counted(hiddenPes, "more PE"),
  ].filter(Boolean);
  return (
    <figure class="drawing card">
      <div class="scroller" role="group" aria-label="The PEs and their tunnels" tabIndex={0}>
        <svg class={inGrid ? "grid" : undefined} viewBox={`0 0 ${width} ${height}`} width={width} height={height}>
          {headings.map(({ text, x }) => (
            <text class="heading" x={x} y={24}>
              {text}
            </text>
          ))}
          {lines.map(({ path, look }) => (
            <path class={`line ${look}`} d={path} />
          ))}
          {boxes.map((box) => (
            <Node key={box.id} box={box} />
          ))}
        </svg>
      </div>
      <figcaption>
        {flow ? (
          Object.entries(LEGEND).map(([look, text]) => (
            <span class="key">
              <svg width={28} height={10} aria-hidden="true">
                <path class={`line ${look}`} d="M0 5H28" />
              </svg>
              {text}
            </span>
          ))
        ) : (
          <span>{vpn.flows.length > 0 ? "Choose a flow to see its tree." : "No PE has joined a flow."}</span>
        )}
        {hidden.length > 0 && <span>Not drawn: {hidden.join(" and ")}.</span>}
      </figcaption>
    </figure>
  );
}

function Node({ box }: { box: Box }): JSX.Element {
  const { x, y, width, height, kind, look, title, captions, route } = box;
  const mark = MARKS[look];
  const shape = (
    <g class={`node ${kind} ${look}`} transform={`translate(${x} ${y})`}>
      <title>{[title, ...captions].join(", ")}</title>
      <rect width={width} height={height} rx={kind === "tunnel" ? height / 2 : 6} />
      {kind === "chip" ? (
        <text class="name" x={width / 2} y={15}>
          {mark ? `${mark} ${title}` : title}
        </text>
      ) : (
        <>
          <text class="name" x={width / 2} y={captions.length > 1 || kind === "pe" ? 20 : 27}>
            {title}
          </text>
          {captions.map((caption, at) => (
            <text
              class="caption"
              x={width / 2}
              y={height - 11 - (captions.length - at - 1) * 15 - (kind === "tunnel" && captions.length < 2 ? 7 : 0)}
            >
              {caption}
            </text>
          ))}
          {mark && look !== "lit" && (
            <g class="mark" transform={`translate(0 ${height / 2})`}>
              <circle r={10} />
              <text y={4.5}>{mark}</text>
            </g>
          )}
        </>
      )}
    </g>
  );
  // Hundreds of chips would be as many tab stops. The table of PEs has the same links.
  return route ? (
    <a href={routeHref(route)} tabindex={kind === "chip" ? -1 : 0}>
      {shape}
    </a>
  ) : (
    shape
  );
}
