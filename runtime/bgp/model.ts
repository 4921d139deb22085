// Stands in until generated/ exists.
// oxlint-disable-next-line typescript/no-explicit-any
type Loose = Record<string, any>;

export type Family = "ipv4" | "ipv6";
export type Attributes = Loose;
export type Nlri = Loose;
export type Withdrawal = Nlri & { "route-key": string; "path-id": number };
export type MvpnRoute = Withdrawal & { attributes: Attributes };
