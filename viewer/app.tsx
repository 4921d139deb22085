import type { JSX } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import { counted } from "../runtime/mvpn/analysis/text.js";
import { Badge } from "./components/badge.js";
import { Empty, Paged } from "./components/lists.js";
import type { LiveState } from "./data/live.js";
import { href, type Location, useLocation } from "./data/location.js";
import { isProblem, type Table } from "./data/table.js";
import { NeighborsView } from "./views/neighbors.js";
import { FindingsView, Overview } from "./views/overview.js";
import { RouteView } from "./views/route.js";
import { SearchView } from "./views/search.js";
import { VpnView } from "./views/vpn.js";

interface AppProps extends LiveState {
  readonly isLive: boolean;
}

export function App(props: AppProps): JSX.Element {
  const { table, failure } = props;
  const place = useLocation();
  const main = useRef<HTMLElement>(null);
  const page = [place.view, place.parameters.get("id"), place.parameters.get("q")].join(" ");
  const shownPage = useRef(page);
  useEffect(() => {
    document.title = `${main.current?.querySelector("h1")?.textContent} - yangcast`;
    if (shownPage.current === page) return;
    // Keyboard and screen reader start at the new view, as they would after a real page load.
    shownPage.current = page;
    main.current?.focus({ preventScroll: true });
    scrollTo(0, 0);
  }, [page, table === undefined]);
  return (
    <>
      <Header {...props} place={place} onSkip={() => main.current?.focus()} />
      <main ref={main} tabIndex={-1}>
        {failure !== undefined && (
          <p class="conclusion error" role="alert">
            The server cannot be reached ({failure}). {table && `What you see is from ${timeOf(table)}. `}The page keeps
            trying.
          </p>
        )}
        {table ? (
          <div key={page}>{viewOf(table, props, place)}</div>
        ) : (
          <>
            <h1>Multicast VPNs</h1>
            {failure === undefined && <Empty title="Loading">Reading the server's routes.</Empty>}
          </>
        )}
      </main>
      {table && <Footer table={table} />}
    </>
  );
}

function viewOf(table: Table, { isLive, neighbors }: AppProps, { view, parameters }: Location): JSX.Element {
  const id = parameters.get("id") ?? "";
  if (view === "vpn") return <VpnView table={table} id={id} flowId={parameters.get("flow")} />;
  if (view === "route") return <RouteView table={table} id={id} form={parameters.get("form")} />;
  if (view === "search") return <SearchView table={table} text={parameters.get("q") ?? ""} />;
  if (view === "findings") return <FindingsView table={table} />;
  if (view === "neighbors" && neighbors) return <NeighborsView neighbors={neighbors} />;
  return <Overview table={table} isLive={isLive} />;
}

function timeOf({ snapshot }: Table): string {
  return new Date(snapshot.time).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "long" });
}

function Header(props: AppProps & { place: Location; onSkip: () => void }): JSX.Element {
  const { table, isLive, failure, place, onSkip } = props;
  const problems = table?.findings.filter(isProblem).length ?? 0;
  const links = {
    "": "VPNs",
    findings: problems > 0 ? `Findings (${problems})` : "Findings",
    ...(isLive && { neighbors: "Neighbors" }),
  };
  const connection =
    failure !== undefined ? <Badge tone="error" text="Disconnected" /> : table && <Badge tone="ok" text="Live" />;
  return (
    <header>
      <button type="button" class="skip" onClick={onSkip}>
        Skip to the content
      </button>
      <a class="brand" href={href("")}>
        yangcast
      </a>
      <nav class="tabs" aria-label="Views">
        {Object.entries(links).map(([view, text]) => (
          <a href={href(view)} aria-current={view === place.view ? "page" : undefined}>
            {text}
          </a>
        ))}
      </nav>
      <SearchBox text={place.parameters.get("q") ?? ""} />
      <span role="status">{isLive ? connection : <Badge tone="info" text="Saved report" />}</span>
      <ThemeButton />
    </header>
  );
}

function SearchBox({ text }: { text: string }): JSX.Element {
  const input = useRef<HTMLInputElement>(null);
  useEffect(() => void (input.current!.value = text), [text]);
  useEffect(() => {
    const focus = (event: KeyboardEvent): void => {
      if (event.key !== "/" || event.target === input.current) return;
      event.preventDefault();
      input.current?.select();
      input.current?.focus();
    };
    addEventListener("keydown", focus);
    return () => removeEventListener("keydown", focus);
  }, []);
  const submit = (event: Event): void => {
    event.preventDefault();
    const q = input.current!.value.trim();
    location.hash = q ? href("search", { q }) : href("");
  };
  return (
    <form role="search" onSubmit={submit}>
      <input
        ref={input}
        type="search"
        aria-label="Search"
        aria-keyshortcuts="/"
        placeholder="Search: address, group, RD or target"
      />
    </form>
  );
}

function ThemeButton(): JSX.Element {
  const [isDark, setDark] = useState(() => matchMedia("(prefers-color-scheme: dark)").matches);
  const toggle = (): void => {
    document.documentElement.dataset.theme = isDark ? "light" : "dark";
    setDark(!isDark);
  };
  return (
    <button type="button" onClick={toggle}>
      {isDark ? "Light" : "Dark"} theme
    </button>
  );
}

function Footer({ table }: { table: Table }): JSX.Element {
  const { origin, omitted, notes, query } = table.snapshot;
  const asked = Object.values(query).filter(Boolean);
  return (
    <footer class="muted">
      <p>
        {counted(table.routes.byId.size, "route")} from {origin}, read {timeOf(table)}.
        {asked.length > 0 && ` Only what concerns ${asked.join(", ")} is explained.`}
        {omitted > 0 && ` Left out: ${counted(omitted, "VPN-IP route")} to no known source.`}
      </p>
      {notes.length > 0 && (
        <details>
          <summary>{counted(notes.length, "note")} from reading the input</summary>
          <Paged items={notes}>
            {(shown) => (
              <ul>
                {shown.map((note) => (
                  <li>{note}</li>
                ))}
              </ul>
            )}
          </Paged>
        </details>
      )}
    </footer>
  );
}
