import { Plus, X } from 'lucide-react';
import type { ReactNode } from 'react';
import { nodeById } from '../../../shared/graph/body-index';
import type { SelectorNode } from '../../../shared/model/app';
import { asObject, asString, itemsOf, type JsonObject } from '../../../shared/model/json';
import { edit } from '../../core/document/store';
import { DraftInput } from '../../forms/draft-input';
import { Button, IconButton, Select } from '../../ui';
import { NodeLinks, type Scope, Section } from './parts';
import { t } from './strings';

const FIELDS = ['name', 'addon', 'type', 'app'];
const ANY_NAME = { field: 'name', operator: 'regex', value: '.*' };

export function SelectorSettings({ body, node }: Scope & { node: SelectorNode }): ReactNode {
  const { file, path } = node.place;
  const setFilter = (filter: JsonObject): void =>
    void edit({ op: 'set-json', file, path: [...path, 'filter'], value: JSON.stringify(filter) });
  return (
    <>
      <Section title={t('filter')}>
        <Filter filter={node.filter} onChange={setFilter} />
        {!combinatorOf(node.filter) && <AddCondition onClick={() => setFilter({ and: [node.filter, ANY_NAME] })} />}
      </Section>
      <Section title={t('matches')}>
        <NodeLinks nodes={node.matches.flatMap((id) => nodeById(body, id) ?? [])} />
        {node.matches.length === 0 && <p className="muted">{t('noMatches')}</p>}
      </Section>
    </>
  );
}

function combinatorOf(filter: JsonObject): 'and' | 'or' | undefined {
  return (['and', 'or'] as const).find((key) => Array.isArray(filter[key]));
}

function AddCondition({ onClick }: { onClick(): void }): ReactNode {
  return (
    <Button variant="ghost" size="small" className="add-row" icon={Plus} onClick={onClick}>
      {t('addCondition')}
    </Button>
  );
}

interface FilterProps {
  filter: JsonObject;
  onChange(filter: JsonObject): void;
}

function Filter({ filter, onChange }: FilterProps): ReactNode {
  const combinator = combinatorOf(filter);
  if (!combinator) return <Condition filter={filter} onChange={onChange} />;
  const parts = itemsOf(filter[combinator]).map((part) => asObject(part) ?? {});
  const setParts = (next: JsonObject[]): void =>
    onChange(next.length === 1 && next[0] ? next[0] : { [combinator]: next });
  return (
    <div className="filter-group">
      <Select
        aria-label={t('combine')}
        value={combinator}
        onChange={(event) => onChange({ [event.target.value]: parts })}
      >
        <option value="and">{t('and')}</option>
        <option value="or">{t('or')}</option>
      </Select>
      {parts.map((part, index) => (
        <div key={index} className="filter-part">
          <Filter filter={part} onChange={(next) => setParts(parts.with(index, next))} />
          <IconButton
            icon={X}
            label={t('removeCondition')}
            disabled={parts.length === 1}
            onClick={() => setParts(parts.toSpliced(index, 1))}
          />
        </div>
      ))}
      <AddCondition onClick={() => setParts([...parts, ANY_NAME])} />
    </div>
  );
}

function Condition({ filter, onChange }: FilterProps): ReactNode {
  const field = asString(filter.field) ?? 'name';
  const operator = asString(filter.operator) ?? 'exact';
  const change = (part: JsonObject): void => onChange({ field, operator, ...filter, ...part });
  return (
    <div className="filter-condition">
      <Select aria-label={t('filterField')} value={field} onChange={(event) => change({ field: event.target.value })}>
        {[...new Set([...FIELDS, field])].map((name) => (
          <option key={name}>{name}</option>
        ))}
      </Select>
      <Select
        aria-label={t('filterOperator')}
        value={operator}
        onChange={(event) => change({ operator: event.target.value })}
      >
        <option value="exact">{t('exact')}</option>
        <option value="regex">{t('regex')}</option>
      </Select>
      <DraftInput
        className="mono"
        aria-label={t('filterValue')}
        value={asString(filter.value) ?? ''}
        validate={(text) => (text ? undefined : t('needsValue'))}
        onCommit={(value) => change({ value })}
      />
    </div>
  );
}
