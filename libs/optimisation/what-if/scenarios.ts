import { v7 as uuid } from 'uuid';
import { z } from 'zod';
import { HOUR, isoTime } from '#libs/common/clock';
import { isId, optional } from '#libs/common/fields';
import { InputError, parseInput } from '#libs/common/input-error';
import { type Page, type PageRequest, paginate } from '#libs/common/page';
import type { Sql } from '#libs/event-store/database';
import type { EventStore } from '#libs/event-store/event-store';
import type { Origin } from '#libs/event-store/stream';
import { labelOf } from '#libs/policies/describe-method';
import { choosePolicy } from '#libs/policies/registry';
import { networkLookup, networkNamed } from '#libs/sales/networks/network-state';
import { methodChoiceInput } from '#libs/sales/networks/networks';
import { defineJob, jobFor } from '../queue/job-kind.js';
import type { Jobs, JobView } from '../queue/jobs.js';
import type { WhatIfResult } from './result.js';
import { scopeOf } from './scenario-scope.js';
import { checkChanges, checkCustomers, scenarioInput } from './scenario.js';
import { whatIfJob } from './what-if-job.js';

export interface SavedScenario {
  readonly id: string;
  readonly name: string;
  readonly networkId: string | null;
  readonly createdAt: Date;
  readonly actor: string;
  readonly input: unknown;
  readonly result: WhatIfResult | null;
}

const SELECT = `SELECT id, name, network_id AS "networkId", created_at AS "createdAt", created_by AS actor, input, result FROM scenario`;
const shadowInput = z.object({ networkId: z.string(), policy: optional(methodChoiceInput) });

/** Saved what-if scenarios. They live apart from the log, as they change nothing that is sold. */
export class Scenarios {
  constructor(
    private readonly sql: Sql,
    private readonly store: EventStore,
    private readonly jobs: Jobs,
  ) {}

  /** The job has the scenario's id. */
  async start({ actor }: Origin, raw: unknown, shadow = false): Promise<JobView> {
    const scenario = parseInput(scenarioInput, raw);
    const { networks, definitions } = await scopeOf(this.sql, this.store, scenario);
    checkChanges(scenario, definitions);
    checkCustomers(scenario, definitions);
    scenario.policies.forEach((choice, index) => {
      const { method } = choosePolicy(choice, undefined, `policies[${index}].name`);
      const unsuited = definitions.find(({ kind }) => !method.appliesTo.includes(kind));
      if (unsuited)
        throw new InputError(`policies[${index}].name`, `"${method.name}" does not apply to a ${unsuited.kind}`);
    });
    const id = uuid();
    const networkId = scenario.line === undefined ? networks[0].id : undefined;
    const name =
      scenario.name ?? `${scenario.line ?? definitions[0].code}: ${scenario.policies.map(labelOf).join(', ')}`;
    await this.sql.query(
      `INSERT INTO scenario VALUES ($1, $2, $3, $4, $5, $6, $7) ON CONFLICT (network_id) WHERE shadow DO UPDATE SET
         (id, name, created_at, created_by, input, result) = ($1, $2, $5, $6, $7, NULL)`,
      [id, name, networkId, shadow, isoTime(this.store.clock()), actor, JSON.stringify(raw)],
    );
    return this.jobs.start(jobFor(whatIfJob, { scenarioId: id }, { id, subjectId: networkId }));
  }

  async find(id: string): Promise<SavedScenario | undefined> {
    return isId(id) ? (await this.sql.query<SavedScenario>(`${SELECT} WHERE id = $1`, [id])).rows[0] : undefined;
  }

  async list(given: string | null | undefined, page: PageRequest): Promise<Page<SavedScenario>> {
    const networkId = given == null ? undefined : await this.networkOf(given);
    return paginate(page, { schema: z.uuid(), of: ({ id }: SavedScenario) => id }, async (limit, after) => {
      const { rows } = await this.sql.query<SavedScenario>(
        `${SELECT} WHERE ($1::uuid IS NULL OR network_id = $1) AND ($2::uuid IS NULL OR id < $2) ORDER BY id DESC LIMIT $3`,
        [networkId, after, limit],
      );
      return rows;
    });
  }

  /** Says whether there was one. */
  async delete(id: string): Promise<boolean> {
    const deleted = isId(id) && (await this.sql.query('DELETE FROM scenario WHERE id = $1', [id])).rowCount;
    if (deleted && (await this.jobs.find(id))) await this.jobs.cancel(id);
    return Boolean(deleted);
  }

  /** Returns the network's id. */
  async setShadow(origin: Origin, raw: unknown): Promise<string> {
    const { networkId: given, policy } = parseInput(shadowInput, raw);
    const networkId = await this.networkOf(given);
    const earlier = await this.shadowOf(networkId);
    if (policy) {
      choosePolicy(policy, undefined, 'policy.name');
      const name = `Shadow: ${labelOf(policy)}`;
      await this.start(origin, { name, networkId, policies: [policy], startingAt: isoTime(this.store.clock()) }, true);
    }
    if (earlier) await this.delete(earlier.id);
    return networkId;
  }

  async shadowOf(networkId: string): Promise<SavedScenario | undefined> {
    return (await this.sql.query<SavedScenario>(`${SELECT} WHERE shadow AND network_id = $1`, [networkId])).rows[0];
  }

  private networkOf(id: string): Promise<string> {
    return this.store.read(networkLookup(id), (view) => networkNamed(view, id).state.id);
  }
}

const BEHIND = `
  SELECT id, network_id FROM scenario WHERE shadow AND EXISTS (
    SELECT FROM inventory, LATERAL (
      SELECT at FROM log_event WHERE stream = 'inventory/' || inventory_id ORDER BY version DESC LIMIT 1) latest
    WHERE inventory.network_id = scenario.network_id AND latest.at > to_timestamp((result->>'asOf')::float8 / 1000))`;

export const shadowsJob = defineJob({
  name: 'shadows',
  lane: 'housekeeping',
  every: HOUR,
  async run(_: undefined, { database, jobs }) {
    const { rows } = await database.pool.query<{ id: string; network_id: string }>(BEHIND);
    for (const { id, network_id: subjectId } of rows) {
      await jobs.add(jobFor(whatIfJob, { scenarioId: id }, { subjectId, coalesce: true }));
    }
  },
});
