import neko.vm.Loader;

/** A loaded module. Its classes are not the host's own, so they are known by name and read field by field. */
class PluginModule {
	public var types(default, null) = new Map<String, Dynamic>();

	public function new(path:String) {
		gather(Loader.local().loadModule(path).exportsTable().__classes, 0);
	}

	/** A package is an object that is neither a class nor an enum. */
	function gather(pack:Dynamic, depth:Int) {
		if (pack == null || depth > 32)
			return;
		for (field in Reflect.fields(pack)) {
			var value:Dynamic = Reflect.field(pack, field);
			if (field.charAt(0) == "@" || !Values.isObject(value) || Reflect.field(value, "__ename__") != null)
				continue;
			if (Reflect.field(value, "__name__") == null)
				gather(value, depth + 1);
			else
				types.set(nameOf(value), value);
		}
	}

	public static function nameOf(type:Dynamic):String {
		var parts:Array<String> = Values.fromPlugin(type.__name__, []);
		return parts.join(".");
	}

	public static function argumentCount(method:Dynamic):Null<Int> {
		if (!Reflect.isFunction(method))
			return null;
		var count:Int = untyped __dollar__nargs(method);
		return count < 0 ? null : count;
	}

	static function interfacesOf(type:Dynamic, found:Map<String, Bool>):Map<String, Bool> {
		if (type.__interfaces__ != null) {
			for (direct in Values.elementsOf(type.__interfaces__)) {
				found.set(nameOf(direct), true);
				interfacesOf(direct, found);
			}
		}
		return type.__super__ == null ? found : interfacesOf(type.__super__, found);
	}

	static function ownFields(object:Dynamic):Array<String> {
		return Reflect.fields(object).filter(function(name) return name.substr(0, 2) != "__" && name != "new" && name != "prototype");
	}

	static function methodsOf(object:Dynamic, isStatic:Bool, methods:Map<String, Dynamic>, keepsEmpty:Bool) {
		for (name in ownFields(object)) {
			var value = Reflect.field(object, name);
			if (!methods.exists(name) && (keepsEmpty || Reflect.isFunction(value)))
				methods.set(name, {name: name, argumentCount: argumentCount(value), isStatic: isStatic});
		}
	}

	/** Nothing marks an interface, but it has members and no code at all. */
	static function hasNoCode(type:Dynamic):Bool {
		var members = ownFields(type.prototype);
		return Reflect.field(type, "new") == null && type.__super__ == null && ownFields(type).length == 0 && members.length > 0
			&& Lambda.foreach(members, function(name) return Reflect.field(type.prototype, name) == null);
	}

	public function describe():Array<Dynamic> {
		var implemented = new Map<String, Bool>();
		for (type in types)
			interfacesOf(type, implemented);
		var described:Array<Dynamic> = [];
		for (name in types.keys()) {
			var type:Dynamic = types.get(name);
			if (type.prototype == null)
				continue;
			var isInterface = implemented.exists(name) || hasNoCode(type);
			var methods = new Map<String, Dynamic>();
			var owner:Dynamic = type;
			while (owner != null) {
				methodsOf(owner.prototype, false, methods, isInterface);
				owner = owner.__super__;
			}
			methodsOf(type, true, methods, false);
			described.push({
				name: name,
				kind: isInterface ? "interface" : "class",
				superclass: type.__super__ == null ? null : nameOf(type.__super__),
				interfaces: [for (key in interfacesOf(type, new Map()).keys()) key],
				constructorArgumentCount: argumentCount(Reflect.field(type, "new")),
				methods: Lambda.array(methods)
			});
		}
		return described;
	}
}
