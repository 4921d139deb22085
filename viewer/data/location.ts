// Each view's address. It is in the fragment, so that it works in a file too.
import { useEffect, useState } from "preact/hooks";

export interface Location {
  readonly view: string;
  readonly parameters: URLSearchParams;
}

export function href(view: string, parameters: Record<string, string> = {}): string {
  // These are legal in a fragment, and keep addresses and targets readable.
  const query = String(new URLSearchParams(parameters)).replace(/%(2F|3A|40|2C)/g, decodeURIComponent);
  return `#/${view}${query && `?${query}`}`;
}

export const vpnHref = (id: string): string => href("vpn", { id });
export const flowHref = (id: string, flow: string): string => href("vpn", { id, flow });
export const routeHref = (id: string): string => href("route", { id });

function current(): Location {
  const [, view = "", query] = /^#\/?([^?]*)\??(.*)$/.exec(location.hash) ?? [];
  return { view, parameters: new URLSearchParams(query) };
}

export function useLocation(): Location {
  const [place, setPlace] = useState(current);
  useEffect(() => {
    const update = (): void => setPlace(current());
    addEventListener("hashchange", update);
    update();
    return () => removeEventListener("hashchange", update);
  }, []);
  return place;
}
