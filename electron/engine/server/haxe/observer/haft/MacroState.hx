package haft;

#if macro
import haxe.macro.Context;

/** The static variables of the classes that macros use. **/
class MacroState {
	static var helpers:Array<Class<Dynamic>> = [EReg, haxe.crypto.BaseCode];
	static var began = Sys.time();
	static var lastNames = "";

	/** Reports a digest of each named class that is loaded. It is empty for a class that holds no data. */
	public static function sample(moment:String, ?names:String) {
		if (names != null)
			lastNames = names;
		var digests = [];
		for (name in lastNames.split(",")) {
			var type = Type.resolveClass(name);
			if (type == null)
				continue;
			var fields = Reflect.fields(type).filter(field -> field.indexOf("__") != 0);
			var data = fields.map(field -> Reflect.field(type, field)).filter(value -> !Reflect.isFunction(value));
			var sum = data.length == 0 ? "" : digest(data.map(value -> isIncidental(value) ? null : value));
			digests.push('"$name":"$sum"');
		}
		Observer.print('["state","$moment",{${digests.join(",")}}]');
	}

	/** A helper that is made on first use, or a stopwatch that starts as its class is loaded. Neither carries anything over. */
	static function isIncidental(value:Dynamic):Bool
		return helpers.indexOf(Type.getClass(value)) >= 0 || (Type.typeof(value) == TFloat && Math.abs(value - began) < 86400);

	/** Reports the state that classes have before any macro has run, and ends the request. */
	public static function survey(names:String) {
		sample("loaded", names);
		Context.fatalError("The survey is over.", Context.currentPos());
	}

	/** A value that has no digest counts as different each time. */
	public static function digest(value:Dynamic):String
		return try Context.signature(value) catch (_:Dynamic) Std.string(Math.random());
}
#end
