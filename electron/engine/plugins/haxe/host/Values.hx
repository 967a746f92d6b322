/** Carries values between the host and a module, each of which has its own String and Array classes. */
class Values {
	public static function isObject(value:Dynamic):Bool {
		return untyped __dollar__typeof(value) == __dollar__tobject;
	}

	static function isRawArray(value:Dynamic):Bool {
		return untyped __dollar__typeof(value) == __dollar__tarray;
	}

	static function isRawString(value:Dynamic):Bool {
		return untyped __dollar__typeof(value) == __dollar__tstring;
	}

	/** The elements of any module's array, or of one of Neko's own. */
	public static function elementsOf(array:Dynamic):Array<Dynamic> {
		var raw:neko.NativeArray<Dynamic> = isRawArray(array) ? array : array.__a;
		var length:Int = isRawArray(array) ? neko.NativeArray.length(raw) : array.length;
		return [for (index in 0...length) raw[index]];
	}

	public static function allForPlugin(module:PluginModule, values:Array<Dynamic>):Array<Dynamic> {
		return [for (value in values) forPlugin(module, value)];
	}

	static function forPlugin(module:PluginModule, value:Dynamic):Dynamic {
		if (!isObject(value))
			return value;
		var ownClass = value.__s != null ? "String" : value.__a != null ? "Array" : null;
		if (ownClass == null) {
			for (name in Reflect.fields(value))
				Reflect.setField(value, name, forPlugin(module, Reflect.field(value, name)));
			return value;
		}
		var copy:Dynamic = ownClass == "String" ? new String(value.__s) : allForPlugin(module, value);
		var prototype:Dynamic = module.types.get(ownClass).prototype;
		untyped __dollar__objsetproto(copy, prototype);
		return copy;
	}

	/** A module's value as plain data. `around` holds the objects that it is inside of. */
	public static function fromPlugin(value:Dynamic, around:Array<Dynamic>):Dynamic {
		if (isRawString(value))
			return new String(value);
		if (Reflect.isFunction(value))
			return "<function>";
		if (untyped __dollar__typeof(value) == __dollar__tabstract)
			return "<native value>";
		if (!isObject(value) && !isRawArray(value))
			return value;
		if (isObject(value) && isRawString(value.__s))
			return new String(value.__s);
		if (around.length > 64 || Lambda.exists(around, function(outer) return untyped __dollar__pcompare(outer, value) == 0))
			return "<repeated>";
		var inside = around.concat([value]);
		if (isRawArray(value) || isRawArray(value.__a))
			return [for (element in elementsOf(value)) fromPlugin(element, inside)];
		if (value.__name__ != null)
			return PluginModule.nameOf(value);
		var plain = {};
		var put = function(key:Dynamic, entry:Dynamic) Reflect.setField(plain, Std.string(fromPlugin(key, inside)), fromPlugin(entry, inside));
		if (value.__enum__ != null) {
			if (value.args == null)
				return new String(value.tag);
			put(value.tag, value.args);
		} else if (value.__class__ != null && ~/^haxe\.ds\.(String|Int)Map$/.match(PluginModule.nameOf(value.__class__))) {
			untyped __dollar__hiter(value.h, put);
		} else {
			for (name in Reflect.fields(value))
				put(name, Reflect.field(value, name));
		}
		return plain;
	}

	/** A module's `throw` arrives wrapped in that module's own exception class. */
	public static function describeError(error:Dynamic):String {
		var message:Dynamic = isObject(error) && error.__exceptionMessage != null ? error.__exceptionMessage : error;
		// Neko's own failures are objects with their text in `msg`.
		var plain = fromPlugin(isObject(message) && isRawString(message.msg) ? message.msg : message, []);
		return isObject(plain) && plain.__s == null ? haxe.Json.stringify(plain) : Std.string(plain);
	}
}
