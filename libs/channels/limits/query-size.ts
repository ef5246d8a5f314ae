import {
  type DocumentNode,
  type FieldNode,
  type FragmentDefinitionNode,
  getNamedType,
  getNullableType,
  type GraphQLField,
  type GraphQLNamedType,
  type GraphQLSchema,
  isInterfaceType,
  isListType,
  isObjectType,
  Kind,
  type SelectionSetNode,
  valueFromASTUntyped,
} from 'graphql';
import { sumBy } from '#libs/common/arrays';

export interface QuerySize {
  /** Fields at this level. At the top, each is a query or mutation of its own. */
  readonly fields: number;
  readonly depth: number;
  readonly aliases: number;
  /** The objects that the answer may hold. */
  readonly cost: number;
  /** The part of the cost that grows with `first`, for one node. */
  readonly nodeCost: number;
}

/** For a list that has no `first`. */
const ASSUMED_LENGTH = 10;
const SCHEMA_COST = 10_000;
const TYPE_COST = 500;

const NOTHING: QuerySize = { fields: 0, depth: 0, aliases: 0, cost: 0, nodeCost: 0 };

type Field = GraphQLField<unknown, unknown>;
type Variables = Record<string, unknown>;

/** The size of each operation of a valid document, with its fragments spread. */
export function sizesOf(
  schema: GraphQLSchema,
  document: DocumentNode,
  valueOf: (variable: string) => unknown,
): QuerySize[] {
  const fragments = document.definitions.filter((each) => each.kind === Kind.FRAGMENT_DEFINITION);
  const operations = document.definitions.filter((each) => each.kind === Kind.OPERATION_DEFINITION);
  return operations.map(({ operation, selectionSet, variableDefinitions = [] }) => {
    const variables: Variables = {};
    for (const {
      variable: { name },
      defaultValue,
    } of variableDefinitions) {
      const value = valueOf(name.value);
      variables[name.value] = value === undefined ? defaultValue && valueFromASTUntyped(defaultValue) : value;
    }
    return new Ruler(schema, fragments, variables).ofSet(selectionSet, schema.getRootType(operation));
  });
}

class Ruler {
  /** Fragments that spread each other can stand for an exponential number of fields, so each is measured once. */
  private readonly measured = new Map<string, QuerySize>();

  constructor(
    private readonly schema: GraphQLSchema,
    private readonly fragments: readonly FragmentDefinitionNode[],
    private readonly variables: Variables,
  ) {}

  ofSet({ selections }: SelectionSetNode, type?: GraphQLNamedType | null): QuerySize {
    const fields = isObjectType(type) || isInterfaceType(type) ? type.getFields() : {};
    const sizes = selections.map((selection) => {
      if (selection.kind === Kind.FIELD) return this.ofField(selection, fields[selection.name.value]);
      if (selection.kind === Kind.FRAGMENT_SPREAD) return this.ofFragment(selection.name.value);
      const { selectionSet, typeCondition } = selection;
      return this.ofSet(selectionSet, typeCondition ? this.schema.getType(typeCondition.name.value) : type);
    });
    return combine(sizes);
  }

  private ofFragment(name: string): QuerySize {
    if (!this.measured.has(name)) {
      const { selectionSet, typeCondition } = this.fragments.find((each) => each.name.value === name)!;
      this.measured.set(name, this.ofSet(selectionSet, this.schema.getType(typeCondition.name.value)));
    }
    return this.measured.get(name)!;
  }

  private ofField(node: FieldNode, field?: Field): QuerySize {
    const inner = node.selectionSet && this.ofSet(node.selectionSet, field && getNamedType(field.type));
    const own = { ...NOTHING, fields: 1, depth: 1, aliases: (inner?.aliases ?? 0) + (node.alias ? 1 : 0) };
    if (!inner) return own;
    // Tools ask about the schema in great depth, and GraphQL's own rules bound that.
    if (!field) return { ...own, cost: node.name.value === '__schema' ? SCHEMA_COST : TYPE_COST };
    const [depth, each] = [1 + inner.depth, 1 + inner.cost];
    if (field.name === 'nodes') return { ...own, depth, nodeCost: each };
    const length = this.lengthOf(node, field);
    const cost = isListType(getNullableType(field.type)) ? length * each : each + length * inner.nodeCost;
    return { ...own, depth, cost };
  }

  private lengthOf(node: FieldNode, field: Field): number {
    const declared = field.args.find(({ name }) => name === 'first');
    if (!declared) return ASSUMED_LENGTH;
    const written = node.arguments?.find(({ name }) => name.value === 'first');
    const first = (written && valueFromASTUntyped(written.value, this.variables)) ?? declared.defaultValue;
    return Math.max(1, Number(first) || 1);
  }
}

function combine(sizes: readonly QuerySize[]): QuerySize {
  const total = (measure: keyof QuerySize) => sumBy(sizes, (size) => size[measure]);
  const depth = sizes.reduce((deepest, size) => Math.max(deepest, size.depth), 0);
  return {
    fields: total('fields'),
    depth,
    aliases: total('aliases'),
    cost: total('cost'),
    nodeCost: total('nodeCost'),
  };
}
