import type { MercuriusDriverConfig } from '@nestjs/mercurius';
import type { FastifyReply } from 'fastify';
import { type DocumentNode, type GraphQLSchema, Kind, Location, parse, validate, visit } from 'graphql';
import type { Principal } from '#libs/access/roles';
import { type QuerySize, sizesOf } from '#libs/channels/limits/query-size';
import { RateLimiter } from '#libs/channels/limits/rate-limiter';
import type { Clock } from '#libs/common/clock';
import type { Settings } from '../../runtime/settings.js';
import type { ApiContext } from './context.js';
import { RequestError } from './errors.js';

/** docs/channel-guide.md states these, and a test compares the two. */
export const LIMITS = {
  bodyBytes: 2 ** 20,
  queryLength: 100_000,
  tokens: 10_000,
  depth: 12,
  aliases: 100,
  cost: 100_000,
};

const LARGEST_PAGE = 500;

const tooLarge = (message: string) => new RequestError('QUERY_TOO_LARGE', 400, message);

const notText = () => new RequestError('BAD_REQUEST', 400, 'The query must be GraphQL, not JSON.');

/** Keeps one caller from taking the server from the rest. */
export class Limits {
  private readonly ordinary: RateLimiter;
  private readonly administrators: RateLimiter;
  /** Of the documents that have no page size in a variable, and so are the same size every time. */
  private readonly sizes = new WeakMap<DocumentNode, readonly QuerySize[]>();

  constructor(
    settings: Settings,
    private readonly clock: Clock,
  ) {
    this.ordinary = new RateLimiter(settings.BERTH_RATE_LIMIT);
    this.administrators = new RateLimiter(settings.BERTH_ADMIN_RATE_LIMIT);
  }

  /**
   * The first operation of a request is charged before its body is read, and any others here. `onCleared` hears of
   * each document that no variables could take past the limits.
   */
  hooks(onCleared: (schema: GraphQLSchema, document: DocumentNode) => void): MercuriusDriverConfig['hooks'] {
    const principalOf = (context: object) => (context as ApiContext).principal;
    return {
      preParsing: async (_schema, source) => this.checkText(source),
      preExecution: async (schema, document, context, variables) => {
        const operations = this.checkDocument(schema, document, (name) => variables?.[name]);
        if (operations > 1) this.charge(principalOf(context), operations - 1, context.reply);
        if (this.sizes.has(document)) onCleared(schema, document);
      },
      preSubscriptionExecution: async (schema, document, context) =>
        this.checkSubscription(schema, document, principalOf(context)),
    };
  }

  charge({ role, actor }: Principal, operations: number, reply?: FastifyReply): void {
    const limiter = role === 'ADMINISTRATOR' ? this.administrators : this.ordinary;
    const wait = limiter.take(actor, operations, this.clock());
    if (wait === undefined) return;
    reply?.header('retry-after', wait);
    throw new RequestError(
      'RATE_LIMITED',
      429,
      `The limit is ${limiter.perMinute} operations a minute. Try again in ${wait} s.`,
    );
  }

  private checkText(query: string): void {
    if (query.length > LIMITS.queryLength) {
      throw tooLarge(`The query is longer than ${LIMITS.queryLength} characters. Send large inputs as variables.`);
    }
    // Mercurius would take this for a parsed document, which no limit on tokens has seen.
    if (/^\s*\{\s*"/.test(query)) throw notText();
  }

  /** Returns how many operations the document asks for at once. */
  private checkDocument(schema: GraphQLSchema, document: DocumentNode, valueOf: (variable: string) => unknown): number {
    let sizes = this.sizes.get(document);
    if (!sizes) {
      sizes = sizesOf(schema, document, valueOf);
      if (!hasVariablePage(document)) this.sizes.set(document, sizes);
    }
    let operations = 1;
    for (const { fields, depth, aliases, cost } of sizes) {
      if (depth > LIMITS.depth) throw tooLarge(`The query is ${depth} fields deep, and the limit is ${LIMITS.depth}.`);
      if (aliases > LIMITS.aliases)
        throw tooLarge(`The query has ${aliases} aliases, and the limit is ${LIMITS.aliases}.`);
      if (cost > LIMITS.cost) {
        throw tooLarge(
          `The query may return ${cost} objects, and the limit is ${LIMITS.cost}. Ask for smaller pages or fewer lists.`,
        );
      }
      operations = Math.max(operations, fields);
    }
    return operations;
  }

  /** Mercurius runs a subscription without validating it. */
  private checkSubscription(schema: GraphQLSchema, document: DocumentNode, principal: Principal): void {
    this.charge(principal, 1);
    const source = document.loc instanceof Location ? document.loc.source.body : undefined;
    if (source === undefined) throw notText();
    this.checkText(source);
    const [fault] = validate(schema, parse(source, { maxTokens: LIMITS.tokens }));
    if (fault) throw fault;
    // Its variables are not shown to hooks, so a page size in one is taken to be the largest.
    this.checkDocument(schema, document, () => LARGEST_PAGE);
  }
}

function hasVariablePage(document: DocumentNode): boolean {
  let found = false;
  visit(document, {
    Argument: ({ name, value }) => void (found ||= name.value === 'first' && value.kind === Kind.VARIABLE),
  });
  return found;
}
