import type { ReactNode } from 'react';
import { formatPlaceholder, parsePlaceholder } from '../../shared/model/placeholders';
import { SECRET_MASK } from '../../shared/model/secrets';
import { currentApp } from '../core/document/store';
import { Button, confirm, showError } from '../ui';
import { DraftInput } from './draft-input';
import type { FieldProps } from './form-context';
import { t } from './strings';
import { variableFor } from './typed-values';
import { storeVariable, useIsSet } from './variables';

/** Takes a key and puts it in `.env`, so that the file only ever gets a placeholder. It never shows one. */
export function SecretControl({ field, form, addon }: FieldProps & { addon: string }): ReactNode {
  const placeholder = parsePlaceholder(field.value);
  const isSet = useIsSet(placeholder?.variable);
  const literal = !placeholder && field.value ? String(field.value) : undefined;

  async function store(secret: string): Promise<void> {
    if (parsePlaceholder(secret)) return form.set(field.path, JSON.stringify(secret));
    const variable = variableFor(field, addon, currentApp().snapshot.variables);
    if (isSet) {
      const title = t('overwriteTitle', { variable });
      if (!(await confirm({ title, message: t('overwriteMessage'), action: t('overwrite') }))) return;
    }
    await storeVariable(variable, secret);
    if (!placeholder) form.set(field.path, JSON.stringify(formatPlaceholder({ variable })));
  }

  return (
    <>
      <DraftInput
        id={form.idOf(field.path)}
        aria-label={field.path.join('.')}
        type="password"
        value=""
        placeholder={literal ? SECRET_MASK : t(isSet ? 'replaceSecret' : 'typeSecret')}
        onCommit={(text) => void (text.trim() && store(text.trim()).catch(showError))}
      />
      {literal && field.own !== undefined && (
        <div className="row">
          <span className="setting-warning spacer">{t('literalSecret')}</span>
          <Button size="small" onClick={() => store(literal).catch(showError)}>
            {t('moveToEnv')}
          </Button>
        </div>
      )}
    </>
  );
}
