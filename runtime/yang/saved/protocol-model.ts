// The messages that carry data, as tables of our own, so that their modules need not be loaded: NETCONF's operations
// (RFC 6241, 8526), YANG-Push updates (RFC 8641) and instance data files (RFC 9195).
import type { WrittenNode } from "../path/unknown-node.js";
import { DATASTORES } from "../path/url.js";
import { nodesNamed } from "../place/search.js";
import { Model } from "../schema/model.js";
import { perNode } from "../schema/per-node.js";
import { enumeration, ietfNamespace, NETCONF_NAMESPACE } from "../schema/protocol-annotations.js";
import type { LeafSpec, ModuleSpec, NodeSpec, TypeSpec } from "../schema/tables.js";

const MODULES: readonly ModuleSpec[] = [
  { name: "ietf-netconf", namespace: NETCONF_NAMESPACE, prefix: "nc" },
  ...[
    "ietf-netconf-nmda",
    "ietf-netconf-with-defaults",
    "ietf-yang-push",
    "ietf-yang-instance-data",
    "ietf-datastores",
  ].map((name) => ({ name, namespace: ietfNamespace(name), prefix: name })),
];

/** The model of a message whose root is none of `model`'s nodes but one of a protocol's; else undefined. */
export function protocolModelFor(model: Model, { name, module, namespace }: WrittenNode): Model | undefined {
  const owner = MODULES.find((known) => known.name === module || known.namespace === namespace)?.name;
  const isBare = module === undefined && !namespace;
  if (
    isBare
      ? !/^(?:(?:edit|copy|get)-config|ok|commit|lock|unlock)$/.test(name)
      : owner === undefined || model.root.childIn(owner, name)
  )
    return undefined;
  if (isBare && nodesNamed(model.root, name).length > 0) return undefined;
  const protocol = protocolModel(model);
  return protocol.root.children.some((node) => node.module === (owner ?? "ietf-netconf")) ? protocol : undefined;
}

/** Whether a root is a message of those modules, in whichever model. */
export function isProtocolRoot(model: Model, { name, module }: WrittenNode): boolean {
  return MODULES.some((known) => known.name === module) && model.root.childIn(module!, name)?.isData === false;
}

/** The data's modules are listed too, so that content with no schema is converted under their names. */
const protocolModel = perNode((data: Model): Model => {
  const others = data.spec.modules.filter(({ name }) => !MODULES.some((known) => known.name === name));
  const modules = [...MODULES, ...others.map((module) => ({ ...module, importOnly: true }))];
  const children = [...netconf(), ...nmda(), ...yangPush(), instanceData()];
  return new Model({ modules, identities: {}, children });
});

const STRING: TypeSpec = { kind: "string" };
const EMPTY: TypeSpec = { kind: "empty" };
const UINT32: TypeSpec = { kind: "uint32" };
const DATASTORE: TypeSpec = { kind: "identityref", bases: ["ietf-datastores:datastore"], identities: DATASTORES };

const leaf = (name: string, type: TypeSpec = STRING, mandatory: boolean = false): LeafSpec => ({
  kind: "leaf",
  name,
  type,
  mandatory,
});
const strings = (name: string): NodeSpec => ({ kind: "leaf-list", name, type: STRING });
const anydata = (name: string): NodeSpec => ({ kind: "anydata", name });
const container = (name: string, ...children: NodeSpec[]): NodeSpec => ({ kind: "container", name, children });
const withDefaults = (name: string): LeafSpec =>
  leaf(name, enumeration("report-all", "report-all-tagged", "trim", "explicit"));

function oneNodeOf(name: string, ...nodes: NodeSpec[]): NodeSpec {
  return {
    kind: "choice",
    name,
    mandatory: true,
    children: nodes.map((node) => ({ kind: "case", name: node.name, children: [node] })),
  };
}

function operation(module: string, name: string, ...parameters: NodeSpec[]): NodeSpec {
  return {
    kind: "rpc",
    module,
    name,
    children: [
      { kind: "input", name: "input", children: parameters },
      { kind: "output", name: "output", children: [] },
    ],
  };
}

function editParameters(): { defaultOperation: NodeSpec; content: NodeSpec } {
  return {
    defaultOperation: leaf("default-operation", enumeration("merge", "replace", "none")),
    content: oneNodeOf("edit-content", anydata("config"), leaf("url")),
  };
}

function netconf(): NodeSpec[] {
  const module = "ietf-netconf";
  const rpc = (name: string, ...parameters: NodeSpec[]): NodeSpec => operation(module, name, ...parameters);
  const datastore = (name: string, ...more: NodeSpec[]): NodeSpec =>
    container(
      name,
      oneNodeOf(
        `config-${name}`,
        ...["candidate", "running", "startup"].map((each) => leaf(each, EMPTY)),
        leaf("url"),
        { ...leaf("datastore", DATASTORE), module: "ietf-netconf-nmda" },
        ...more,
      ),
    );
  const defaults = { ...withDefaults("with-defaults"), module: "ietf-netconf-with-defaults" };
  const { defaultOperation, content } = editParameters();
  const testOption = leaf("test-option", enumeration("test-then-set", "set", "test-only"));
  const errorOption = leaf("error-option", enumeration("stop-on-error", "continue-on-error", "rollback-on-error"));
  return [
    rpc("edit-config", datastore("target"), defaultOperation, testOption, errorOption, content),
    rpc("copy-config", datastore("target"), datastore("source", anydata("config")), defaults),
    rpc("validate", datastore("source", anydata("config"))),
    rpc("get-config", datastore("source"), anydata("filter"), defaults),
    rpc("get", anydata("filter"), defaults),
    ...["delete-config", "lock", "unlock"].map((name) => rpc(name, datastore("target"))),
    rpc("commit", leaf("confirmed", EMPTY), leaf("confirm-timeout", UINT32), leaf("persist"), leaf("persist-id")),
    rpc("cancel-commit", leaf("persist-id")),
    rpc("kill-session", leaf("session-id", UINT32, true)),
    ...["discard-changes", "close-session"].map((name) => rpc(name)),
    { kind: "structure", module, name: "ok", children: [] },
    {
      kind: "structure",
      module,
      name: "hello",
      children: [container("capabilities", strings("capability")), leaf("session-id", UINT32)],
    },
  ];
}

function nmda(): NodeSpec[] {
  const module = "ietf-netconf-nmda";
  const { defaultOperation, content } = editParameters();
  const datastore = leaf("datastore", DATASTORE, true);
  const filters = [
    anydata("subtree-filter"),
    leaf("xpath-filter"),
    leaf("config-filter", { kind: "boolean" }),
    strings("origin-filter"),
    strings("negated-origin-filter"),
    leaf("max-depth"),
  ];
  return [
    operation(module, "edit-data", datastore, defaultOperation, content),
    operation(module, "get-data", datastore, ...filters, leaf("with-origin", EMPTY), withDefaults("with-defaults")),
  ];
}

function yangPush(): NodeSpec[] {
  const update = (name: string, content: NodeSpec): NodeSpec => ({
    kind: "notification",
    module: "ietf-yang-push",
    name,
    children: [leaf("id", UINT32), content, leaf("incomplete-update", EMPTY)],
  });
  const edit: NodeSpec = {
    kind: "list",
    name: "edit",
    keys: ["edit-id"],
    userOrdered: true,
    children: [
      leaf("edit-id"),
      leaf("operation", enumeration("create", "delete", "insert", "merge", "move", "replace", "remove"), true),
      leaf("target", STRING, true),
      leaf("point"),
      leaf("where", enumeration("before", "after", "first", "last")),
      anydata("value"),
    ],
  };
  return [
    update("push-update", anydata("datastore-contents")),
    update(
      "push-change-update",
      container("datastore-changes", container("yang-patch", leaf("patch-id"), leaf("comment"), edit)),
    ),
  ];
}

function instanceData(): NodeSpec {
  return {
    kind: "structure",
    module: "ietf-yang-instance-data",
    name: "instance-data-set",
    children: [
      ...["name", "format-version"].map((name) => leaf(name)),
      withDefaults("includes-defaults"),
      container("content-schema", strings("module"), anydata("inline-yang-library"), leaf("same-schema-as-file")),
      strings("description"),
      ...["contact", "organization"].map((name) => leaf(name)),
      leaf("datastore", DATASTORE),
      { kind: "list", name: "revision", keys: ["date"], children: [leaf("date"), leaf("description")] },
      leaf("timestamp"),
      anydata("content-data"),
    ],
  };
}
