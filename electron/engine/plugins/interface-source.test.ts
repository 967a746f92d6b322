import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseInterfaces } from './interface-source';

test('counts arguments through generics, function types, structures, defaults and comments', () => {
  const source = `package zoo.api;
    import base.Types.Named;
    // interface Commented { function no():Void; }
    class Other { var text = "interface Quoted {"; var pattern = ~/"/; }
    interface Speak<T:{a:Int}> extends Named<T> extends Eat {
      var size(get, never):{w:Int, h:Int};
      function none():{function inner(a:Int):Void;};
      @:meta(1, 2) function two<K, V>(map:Map<K, Array<V>>, /* a, b */ done:(Int, Int)->Void):Void;
      function three(?a:{> Base, x:Int}, b:String = ",)", c:Int->Int):Void;
      #if js function maybe():Void; #end
    }`;
  const methods = new Map(Object.entries({ none: 0, two: 2, three: 3 }));
  expect(parseInterfaces(source)).toEqual([{ name: 'zoo.api.Speak', parents: ['base.Named', 'Eat'], methods }]);
});

test('a whole interface is found whatever broken text follows it', () => {
  const words = 'interface function extends package import #if #end ( ) { } < > , ; " \' /* ~/ A \\'.split(' ');
  const property = fc.property(fc.array(fc.constantFrom(...words), { size: 'large' }), (rest) => {
    const [first] = parseInterfaces(`interface A { function f(x:Int):Void; } ${rest.join(' ')}`);
    expect(first).toEqual({ name: 'A', parents: [], methods: new Map([['f', 1]]) });
  });
  fc.assert(property);
});
