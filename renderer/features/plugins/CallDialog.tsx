import { useState } from 'react';
import type { PluginCallResult, PluginMethod, PluginType } from '../../../shared/contract/plugins';
import { call } from '../../app/engine';
import { Callout } from '../../ui/Callout';
import { Dialog } from '../../ui/Dialog';
import { TextField } from '../../ui/Field';
import type { PluginClass } from './BuildSwitch';

interface CallDialogProps {
  plugin: PluginClass;
  type: PluginType;
  method: PluginMethod;
  onClose(): void;
}

/** A field for each argument, and what they hold as JSON. */
function useArguments(label: string, amount = 0) {
  const [texts, setTexts] = useState<string[]>(() => Array(amount).fill(''));
  const fields = texts.map((text, index) => {
    const name = `${label} ${index + 1}`;
    const change = (value: string) => setTexts(texts.map((other, place) => (place === index ? value : other)));
    return <TextField key={name} label={name} placeholder="null" value={text} onChange={change} />;
  });
  return { fields, json: texts.map((text) => text.trim() || 'null') };
}

function Printed({ title, text }: { title: string; text: string }) {
  return (
    <section className="field" aria-label={title}>
      <h3 className="eyebrow">{title}</h3>
      <pre className="code-block">{text}</pre>
    </section>
  );
}

export function CallDialog({ plugin, type, method, onClose }: CallDialogProps) {
  const forConstructor = useArguments('Constructor argument', method.isStatic ? 0 : type.constructorArgumentCount);
  const forMethod = useArguments('Argument', method.argumentCount);
  const [result, setResult] = useState<PluginCallResult>();
  const run = async () => {
    setResult(undefined);
    const values = { args: forMethod.json, constructorArgs: forConstructor.json };
    setResult(await call('plugins.call', { ...plugin, ...values, method: method.name }));
  };
  return (
    <Dialog
      title={`${type.name}.${method.name}`}
      description={'Each call runs in a new process. Arguments are JSON, such as "text", 42 or [1, 2].'}
      cancelTitle="Close"
      confirm={{ title: 'Call', run }}
      onClose={onClose}
    >
      {forConstructor.fields}
      {forMethod.fields}
      <div className="stack" aria-live="polite">
        {result && (result.failure ? <Callout {...result.failure} /> : <Printed title="Result" text={result.json} />)}
        {result && result.output.length > 0 && <Printed title="Output" text={result.output.join('\n')} />}
      </div>
    </Dialog>
  );
}
