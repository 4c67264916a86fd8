import { Plus, X } from 'lucide-react';
import { type ReactNode, useId, useState } from 'react';
import { applyConversion, isRenamePath } from '../../../../shared/format/conversion';
import type { Block, ConversionRule, PropertyConversion } from '../../../../shared/model/api';
import { asObject } from '../../../../shared/model/json';
import { parseDocument } from '../../../../shared/model/json-text/document';
import { isSecretKey, maskSecrets } from '../../../../shared/model/secrets';
import { DraftInput } from '../../../forms/draft-input';
import { Button, Checkbox, IconButton, Select } from '../../../ui';
import { sampleOf, schemaRows } from '../schema-rows';
import { formatFixed, parseFixed, RULE_PATH, suggestRule, withRules } from './rules';
import { t } from './strings';

interface ConversionEditorProps {
  name: string;
  /** `given` describes what goes in, and `taken` what should come out. */
  given?: Block;
  taken?: Block;
  conversion?: PropertyConversion;
  /** The rule that renames the message. A result has no name to change. */
  rename?: ConversionRule;
  onChange(conversion: PropertyConversion | undefined): void;
}

export function ConversionEditor({
  name,
  given,
  taken,
  conversion,
  rename,
  onChange,
}: ConversionEditorProps): ReactNode {
  const rules = conversion?.rules ?? [];
  const setRules = (next: ConversionRule[]): void => onChange(withRules(conversion, next));
  const addButton = (label: string, rule: ConversionRule): ReactNode => (
    <Button size="small" icon={Plus} onClick={() => setRules([...rules, rule])}>
      {label}
    </Button>
  );
  return (
    <div className="stack">
      {rules.length === 0 && rename && <p className="muted">{t('conversionHint')}</p>}
      {rules.map((rule, index) => (
        <Rule
          key={index}
          {...{ rule, given, taken }}
          number={index + 1}
          onChange={(next) => setRules(next ? rules.with(index, next) : rules.toSpliced(index, 1))}
        />
      ))}
      <div className="inspector-actions">
        {addButton(t('addRule'), suggestRule(given, taken, rules))}
        {rename && !rules.some(({ path }) => isRenamePath(path)) && addButton(t('renameMessage'), rename)}
      </div>
      {rules.length > 0 && (
        <>
          <Checkbox
            label={t('keepOriginal')}
            checked={conversion?.keep_original === true}
            onChange={(event) => onChange(withRules({ rules, keep_original: event.target.checked }, rules))}
          />
          <Preview name={name} given={given} conversion={conversion} />
        </>
      )}
    </div>
  );
}

interface RuleProps {
  rule: ConversionRule;
  number: number;
  given?: Block;
  taken?: Block;
  onChange(rule?: ConversionRule): void;
}

function Rule({ rule, number, given, taken, onChange }: RuleProps): ReactNode {
  const { path } = rule;
  const switchTo = (mode: string): void =>
    onChange(
      mode === 'fixed_value'
        ? { path, conversion_mode: 'fixed_value', value: '' }
        : { path, conversion_mode: 'from_original', original_path: Object.keys(given?.properties ?? {})[0] ?? path },
    );
  return (
    <fieldset className="rule" aria-label={t('rule', { number })}>
      <PathInput
        label={t('rulePath')}
        block={taken}
        value={path}
        onCommit={(next) => onChange({ ...rule, path: next })}
      />
      <IconButton icon={X} label={t('removeRule', { number })} onClick={() => onChange()} />
      <div className="rule-value">
        <Select
          aria-label={t('ruleMode')}
          value={rule.conversion_mode}
          onChange={(event) => switchTo(event.target.value)}
        >
          <option value="fixed_value">{t('fixed_value')}</option>
          <option value="from_original">{t('from_original')}</option>
        </Select>
        {rule.conversion_mode === 'fixed_value' ? (
          <DraftInput
            className="mono"
            aria-label={t('ruleValue')}
            type={isSecretKey(path) ? 'password' : 'text'}
            value={formatFixed(rule.value)}
            validate={(text) => {
              const value = parseFixed(text);
              return typeof value === 'number' && Math.abs(value) > Number.MAX_SAFE_INTEGER ? t('inexact') : undefined;
            }}
            onCommit={(text) => onChange({ ...rule, value: parseFixed(text) })}
          />
        ) : (
          <PathInput
            label={t('ruleOriginal')}
            block={given}
            value={rule.original_path}
            onCommit={(next) => onChange({ ...rule, original_path: next })}
          />
        )}
      </div>
    </fieldset>
  );
}

function PathInput({
  label,
  block,
  ...rest
}: {
  label: string;
  block?: Block;
  value: string;
  onCommit(path: string): void;
}): ReactNode {
  const list = useId();
  return (
    <>
      <DraftInput
        {...rest}
        className="mono"
        aria-label={label}
        list={list}
        validate={(text) => (RULE_PATH.test(text) ? undefined : t('badPath'))}
      />
      <datalist id={list}>
        {schemaRows(block, undefined).map(({ field }) => (
          <option key={field} value={field} />
        ))}
      </datalist>
    </>
  );
}

function Preview({ name, given, conversion }: Pick<ConversionEditorProps, 'name' | 'given' | 'conversion'>): ReactNode {
  const [typed, setTyped] = useState<string>();
  const sample = typed ?? JSON.stringify(sampleOf(given), null, 2);
  const after = applyConversion(conversion, { name, property: asObject(parseDocument(sample).value) ?? {} });
  return (
    <>
      <figure className="conversion-preview" aria-label={t('before')}>
        <figcaption className="truncate">
          <span className="muted">{t('before')}</span> {name}
        </figcaption>
        <DraftInput
          multiline
          className="mono"
          aria-label={t('sample')}
          value={sample}
          validate={(text) => (asObject(parseDocument(text).value) ? undefined : t('badSample'))}
          onCommit={setTyped}
        />
      </figure>
      <figure className="conversion-preview" aria-label={t('after')}>
        <figcaption className="truncate">
          <span className="muted">{t('after')}</span> {after.name}
        </figcaption>
        <pre className="json-preview">{JSON.stringify(maskSecrets(after.property), null, 2)}</pre>
      </figure>
    </>
  );
}
