import type { ReactNode } from 'react';
import type { Misfit } from '../../../../shared/check/fit';
import type { Block } from '../../../../shared/model/api';
import type { JsonPath } from '../../../../shared/model/json';
import { type SchemaCell, schemaRows } from '../schema-rows';
import { t } from './strings';

interface SchemaTableProps {
  sender?: Block;
  receiver?: Block;
  misfits: Misfit[];
  /** The field names of the misfits start with this path. */
  base?: JsonPath;
}

export function SchemaTable({ sender, receiver, misfits, base }: SchemaTableProps): ReactNode {
  const rows = schemaRows(sender, receiver, base);
  if (rows.length === 0) return <p className="muted">{t('noFields')}</p>;
  return (
    <table className="schemas">
      <thead>
        <tr>
          <th scope="col">{t('field')}</th>
          <th scope="col">{t('sender')}</th>
          <th scope="col">{t('receiver')}</th>
        </tr>
      </thead>
      <tbody>
        {rows.map((row) => {
          const misfit = misfits.find(({ field }) => field.replace(/(\[0\])+$/, '') === row.field);
          return (
            <tr key={row.field} className={misfit && 'schemas-misfit'}>
              <th scope="row" style={{ paddingLeft: 6 + row.depth * 10 }}>
                {misfit && (
                  <span role="img" aria-label={t('misfit')}>
                    ✕{' '}
                  </span>
                )}
                {row.label}
              </th>
              <Cell cell={row.sender} />
              <Cell cell={row.receiver} />
            </tr>
          );
        })}
      </tbody>
      {rows.some((row) => row.sender?.required || row.receiver?.required) && (
        <caption className="muted">{t('requiredLegend')}</caption>
      )}
    </table>
  );
}

function Cell({ cell }: { cell?: SchemaCell }): ReactNode {
  return <td>{cell ? `${cell.type ?? ''}${cell.required ? '*' : ''}` : '–'}</td>;
}
