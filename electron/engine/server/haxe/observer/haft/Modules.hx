package haft;

#if macro
import haxe.macro.Type;

/** The modules of a build, and which of them the compiler took from its cache. **/
class Modules {
	/** Metadata stays on a cached type, so a module without this mark has just been compiled. */
	static inline var mark = ":haft.cached";

	static var seen = new Map<String, Bool>();
	static var reflected:Array<BaseType> = [];

	public static function report(types:Array<ModuleType>) {
		var compiled = new haxe.DynamicAccess<String>();
		var reused = [];
		for (type in types.map(baseOf)) {
			var isMarked = type.meta.has(mark);
			if (!isMarked)
				type.meta.add(mark, [], type.pos);
			if (type.meta.has(":rtti"))
				reflected.push(type);
			if (seen.exists(type.module))
				continue;
			seen.set(type.module, true);
			if (isMarked)
				reused.push(type.module);
			else
				compiled[type.module] = sys.FileSystem.absolutePath(Observer.real("get_pos_infos")(type.pos).file);
		}
		Observer.send(["compiled", "", compiled]);
		// The interpreter is slow to write so long a list as JSON.
		Observer.print('["reused","","' + reused.join(" ") + '"]');
	}

	/** A program can read the metadata of these types. */
	public static function unmarkReflected() {
		for (type in reflected)
			type.meta.remove(mark);
	}

	/** What a callback does to a type stays in the cache, so that type's module cannot be reused. */
	public static function reportChanges(given:Array<EnumValue>, callback:() -> Void) {
		var before = given.map(describe);
		callback();
		for (index in 0...given.length)
			if (describe(given[index]) != before[index])
				Observer.send(["volatile", baseOf(given[index]).module, "callback"]);
	}

	static function baseOf(type:EnumValue):BaseType
		return (type.getParameters()[0] : Ref<BaseType>).get();

	static function describe(given:EnumValue):String {
		var type:Dynamic = baseOf(given);
		var holders:Array<{meta:MetaAccess}> = [type];
		if (type.statics != null)
			holders = holders.concat(type.fields.get()).concat(type.statics.get());
		return type.isExtern + MacroState.digest([for (holder in holders) holder.meta.get()]);
	}
}
#end
