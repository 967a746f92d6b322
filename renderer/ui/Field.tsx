import { Search } from 'lucide-react';
import { ToggleGroup } from 'radix-ui';
import { type ComponentProps, type ReactNode, useId } from 'react';
import { Prose } from './Prose';

interface TextProps extends Omit<ComponentProps<'input'>, 'onChange'> {
  label: string;
  value: string;
  onChange(value: string): void;
}

/** `children` stand to the right of the input. */
export function TextField({ label, hint, onChange, children, ...rest }: TextProps & { hint?: string }) {
  const id = useId();
  return (
    <div className="field">
      <label htmlFor={id}>{label}</label>
      <div className="row">
        <input
          id={id}
          className="input"
          autoComplete="off"
          spellCheck={false}
          onChange={({ target }) => onChange(target.value)}
          {...rest}
        />
        {children}
      </div>
      {hint && <Prose text={hint} className="muted small" />}
    </div>
  );
}

export function SearchField({ label, onChange, ...rest }: TextProps) {
  return (
    <div className="search-field">
      <Search />
      <input
        type="search"
        className="input"
        aria-label={label}
        placeholder={label}
        spellCheck={false}
        onChange={({ target }) => onChange(target.value)}
        {...rest}
      />
    </div>
  );
}

interface CheckboxProps {
  checked: boolean;
  hint?: string;
  disabledReason?: string;
  onChange(checked: boolean): void;
  children: ReactNode;
}

export function Checkbox({ checked, hint, disabledReason, onChange, children }: CheckboxProps) {
  return (
    <label className="checkbox" title={disabledReason}>
      <input
        type="checkbox"
        checked={checked}
        disabled={Boolean(disabledReason)}
        title={disabledReason}
        onChange={({ target }) => onChange(target.checked)}
      />
      <div className="grow">
        {children}
        {hint && <Prose text={hint} className="muted small" />}
      </div>
    </label>
  );
}

interface SegmentedProps<Value extends string> {
  label: string;
  value: Value;
  options: Readonly<Record<Value, ReactNode>>;
  onChange(value: Value): void;
}

export function Segmented<Value extends string>({ label, value, options, onChange }: SegmentedProps<Value>) {
  return (
    <ToggleGroup.Root
      type="single"
      role="radiogroup"
      className="segmented"
      aria-label={label}
      value={value}
      onValueChange={(next) => next && onChange(next as Value)}
    >
      {(Object.keys(options) as Value[]).map((option) => (
        <ToggleGroup.Item key={option} value={option}>
          {options[option]}
        </ToggleGroup.Item>
      ))}
    </ToggleGroup.Root>
  );
}
