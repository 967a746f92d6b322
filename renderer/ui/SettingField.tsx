import { useState } from 'react';
import { type Failure, toFailure } from '../../shared/errors';
import { Callout } from './Callout';
import { TextField } from './Field';

interface SettingFieldProps {
  label: string;
  hint: string;
  placeholder?: string;
  value: string;
  save(value: string): Promise<unknown>;
}

/** A text setting, saved on Enter or on leaving the field. A refused value stays, with the reason. */
export function SettingField({ value, save, ...field }: SettingFieldProps) {
  const [draft, setDraft] = useState<string>();
  const [failure, setFailure] = useState<Failure>();
  const commit = async () => {
    if (draft === undefined) return;
    try {
      await save(draft.trim());
      setDraft(undefined);
      setFailure(undefined);
    } catch (error) {
      setFailure(toFailure(error));
    }
  };
  return (
    <>
      <TextField
        {...field}
        value={draft ?? value}
        onChange={setDraft}
        onBlur={commit}
        onKeyDown={({ key }) => key === 'Enter' && commit()}
      />
      {failure && <Callout {...failure} />}
    </>
  );
}
