import type { Flow, Vpn } from "../../runtime/mvpn/analysis/explanation.js";
import type { SeenRoute } from "../../runtime/mvpn/analysis/seen-routes.js";
import { addressOctets, canonicalAddress, parsePrefix, prefixContains } from "../../runtime/mvpn/routes/addresses.js";
import type { Table } from "./table.js";

export interface Results {
  readonly vpns: readonly Vpn[];
  readonly flows: readonly (readonly [Vpn, Flow])[];
  readonly routes: readonly SeenRoute[];
}

type Values = readonly (string | undefined)[];

/** Each word must be a whole address, group, RD or target. If that finds nothing, a part of one will do. */
export function search(table: Table, text: string): Results {
  const words = text.split(/[\s,()]+/).flatMap((word) => (word ? (canonicalAddress(word) ?? word) : []));
  const whole = searchBy(table, words, (value, word) => value === word);
  const isEmpty = Object.values(whole).every((found) => found.length === 0);
  return isEmpty ? searchBy(table, words, (value, word) => value.includes(word)) : whole;
}

function searchBy(table: Table, words: readonly string[], fits: (value: string, word: string) => boolean): Results {
  const has = (values: Values, word: string): boolean =>
    values.some((value) => value !== undefined && fits(value, word));
  const hasAll = (values: Values): boolean => words.length > 0 && words.every((word) => has(values, word));
  const address = words.length === 1 ? addressOctets(words[0]!) : undefined;
  const leadsToAddress = (text: string | undefined): boolean => {
    const prefix = address && text !== undefined ? parsePrefix(text) : undefined;
    return prefix !== undefined && prefixContains(prefix, address!);
  };
  return {
    vpns: table.vpns.filter(({ routeTargets, members }) =>
      hasAll([
        ...routeTargets,
        ...members.flatMap((each) => [each.address, each.otherAddress, each.rd, each.routeImport]),
      ]),
    ),
    flows: table.vpns.flatMap((vpn) =>
      vpn.flows
        .filter(({ source, group, rp, upstream, receivers }) =>
          hasAll([source, group, rp, upstream, ...receivers, ...vpn.routeTargets]),
        )
        .map((flow) => [vpn, flow] as const),
    ),
    routes: [...table.routes.byId.values()].filter(({ summary }) => {
      const { rd, source, group, originator, nextHop, prefix, routeImport, targets } = summary;
      return (
        hasAll([rd, source, group, originator, nextHop, prefix, routeImport, ...targets]) || leadsToAddress(prefix)
      );
    }),
  };
}
