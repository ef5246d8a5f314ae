import { type DocumentNode, type ExecutionResult, type GraphQLSchema, Kind, OperationTypeNode } from 'graphql';
import { type CompiledQuery, compileQuery, isCompiledQuery } from 'graphql-jit';
import { LRUCache } from 'lru-cache';
import type { ApiContext } from './context.js';

/** Compiling takes a few milliseconds, which only an operation that keeps coming back repays. */
export const USES_BEFORE_COMPILING = 20;
const MOST_KEPT = 500;
const LONGEST = 4000;

/**
 * Channels send the same few operations all day, so these are compiled into functions. Mercurius can do that too, but
 * still interprets the variables of each request, and runs a document's first operation whichever is named.
 */
export class CompiledOperations {
  private readonly known = new LRUCache<string, { uses: number; compiled?: CompiledQuery }>({ max: MOST_KEPT });

  /** For a valid document that is within the limits whatever its variables are. */
  noteUse(schema: GraphQLSchema, document: DocumentNode): void {
    const source = document.loc?.source.body;
    if (source === undefined || !isPlain(source, document)) return;
    const entry = this.known.get(source) ?? { uses: 0 };
    this.known.set(source, entry);
    if (++entry.uses !== USES_BEFORE_COMPILING) return;
    const compiled = compileQuery(schema, document);
    if (isCompiledQuery(compiled)) entry.compiled = compiled;
  }

  /** Undefined if nothing was run. The request then takes the usual way, which has the words for what is wrong. */
  async run(body: unknown, context: ApiContext): Promise<ExecutionResult | undefined> {
    const { query, variables, operationName } = (body ?? {}) as Record<string, unknown>;
    const compiled = typeof query === 'string' && this.known.get(query)?.compiled;
    if (!compiled || (operationName ?? compiled.operationName) !== compiled.operationName) return undefined;
    if (typeof (variables ?? {}) !== 'object' || Array.isArray(variables)) return undefined;
    const result = await compiled.query({}, context, variables ?? {});
    return 'data' in result ? result : undefined;
  }
}

/** One query or mutation of one field, with no text of the caller's that would become part of the generated code. */
function isPlain(source: string, { definitions }: DocumentNode): boolean {
  const operations = definitions.filter((definition) => definition.kind === Kind.OPERATION_DEFINITION);
  if (source.length > LONGEST || source.includes('"') || operations.length !== 1) return false;
  const [{ operation, selectionSet }] = operations;
  const [field, ...others] = selectionSet.selections;
  return operation !== OperationTypeNode.SUBSCRIPTION && field.kind === Kind.FIELD && others.length === 0;
}
