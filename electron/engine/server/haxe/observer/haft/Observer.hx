package haft;

#if macro
import haxe.macro.Context;
import sys.FileSystem;
import sys.io.File;

/**
	Runs before a build's own macros, and reports what they read and do. It replaces the functions through which a
	macro reaches the outside with ones that make a report and then call the original.
**/
class Observer {
	/** Compiler calls that only answer, or whose effect the compiler stores with the module that made them. */
	static var harmless = ~/^(current_pos|get_(macro_stack|defines|type|module|pos_infos|local_\w+|expected_type|call_arguments|build_fields|typed_expr|display_\w+|configuration)|(fatal_|report_)?error|warning|info|defined(_value)?|do_parse|make_\w+|signature|to_complex_type|unify|typeof|type_expr|resolve_(complex_)?type|s_type|s_expr|format_string|is_fmt_string|add_resource|local_vars|follow\w*|(type_and_)?store_\w+|\w*type_to_\w+|apply_params|position_to_range|timer|map_anon_ref|with_\w+|set_var_name|contains_display_position|init_macros_done|flush_disk_cache)$/;

	/** Compiler calls that change how other modules are typed. */
	static var shaping = ~/^(define|define_(type|module)|add_(class_path|native_lib|global_metadata_impl)|(type|meta)_patch|allow_package)$/;

	static var ownFolder = "";
	static var reported = new Map<String, Bool>();
	static var isFindingType = false;
	static var readsResources = false;

	/** Runs before the build's own initialization macros. `folder` holds these sources. */
	public static function start(folder:String) {
		ownFolder = folder;
		watchCompiler();
		watchSystem();
	}

	/** Follows `start` in a warm build. A request for each file would make the server collect garbage. */
	public static function invalidate(files:Array<String>)
		real("server_invalidate_files")(files);

	/** The last initialization macro of a warm build. `names` are the classes whose state is compared. */
	public static function begin(names:String, readsResources:Bool) {
		Observer.readsResources = readsResources || Observer.readsResources;
		MacroState.sample("begin", names);
		real("on_after_typing", "after_typing")(types -> {
			Modules.report(types);
			var process = Type.resolveClass("sys.io.Process");
			if (process != null && !Reflect.hasField(process, "isObserved"))
				send(["volatile", "*", "process"]);
			MacroState.sample("end", names);
		});
		real("on_generate")(types -> {
			if (Observer.readsResources)
				send(["resources", "", MacroState.digest(real("get_resources")())]);
			Modules.unmarkReflected();
			MacroState.sample("end", names);
		}, false);
	}

	/** The module on whose behalf a macro runs. It is "*" for a type that onTypeNotFound makes, which any module may use. */
	static function owner():String {
		var module:String = real("get_local_module")();
		return isFindingType ? "*" : module;
	}

	public static function send(report:Array<Dynamic>)
		print(haxe.Json.stringify(report));

	public static function print(json:String) {
		if (!reported.exists(json))
			Sys.println("\x03haft " + json);
		reported.set(json, true);
	}

	public static function note(kind:String, ?detail:Dynamic)
		send([kind, owner(), detail]);

	static function notePath(kind:String, path:String)
		if (path != null)
			note(kind, FileSystem.absolutePath(path));

	public static function real(name:String, ?olderName:String):Dynamic
		return try eval.vm.Context.callMacroApi(name) catch (_:Dynamic) eval.vm.Context.callMacroApi(olderName);

	static function watchCompiler() {
		var functions = new Map<String, Dynamic>();
		var localModule = real("get_local_module");
		var caller = "";
		Reflect.setField(Context, "load", (name:String, _:Int) -> {
			var module:String = localModule();
			if (module != caller)
				note("ran");
			caller = module;
			if (!functions.exists(name))
				functions.set(name, harmless.match(name) ? real(name) : Reflect.makeVarArgs(args -> callCompiler(name, args)));
			functions.get(name);
		});
	}

	static function classPaths():Array<String>
		return (real("class_path")() : Array<String>).filter(path -> path.indexOf(ownFolder) != 0);

	static function callCompiler(name:String, args:Array<Dynamic>):Dynamic {
		var isInit = owner() == "";
		switch name {
			case "class_path":
				return classPaths();
			case "resolve_path":
				for (folder in (haxe.io.Path.isAbsolute(args[0]) ? [""] : classPaths()))
					notePath("exists", folder + args[0]);
			case "register_module_dependency":
				send(["read", args[0], FileSystem.absolutePath(args[1])]);
			case "define_type" if (!isInit):
				note("defines", args[0].pack.concat([args[0].name]).join("."));
			case "define_module" if (!isInit):
				note("defines", args[0]);
			case "get_resources":
				readsResources = true;
				note("readsResources");
			case "on_type_not_found":
				note("volatile", name);
				var find = args[0];
				args[0] = (path:String) -> {
					var was = isFindingType;
					isFindingType = true;
					var found = find(path);
					isFindingType = was;
					found;
				};
			case _:
				note("volatile", name);
				if (shaping.match(name))
					note("shapes", name + MacroState.digest(args));
				if (name == "add_class_path")
					notePath("classPath", args[0]);
				if (name == "include_file")
					notePath("read", try Context.resolvePath(args[0]) catch (_:Dynamic) args[0]);
				// The compiler itself takes back what a callback does that is not persistent.
				if (~/^(on_)?after_(typing|generate)$|^on_generate$/.match(name) && args[1] != false) {
					note("callback");
					args[0] = watchCallback(args[0]);
				}
		}
		return Reflect.callMethod(null, real(name), args);
	}

	static function watchCallback(callback:Dynamic):Dynamic {
		return Reflect.makeVarArgs(args -> {
			MacroState.sample("end");
			Modules.reportChanges(args.length > 0 ? args[0] : [], () -> Reflect.callMethod(null, callback, args));
		});
	}

	static function watch(owner:Dynamic, names:String, report:(name:String, args:Array<Dynamic>) -> Void) {
		for (name in names.split(" ")) {
			var original = Reflect.field(owner, name);
			Reflect.setField(owner, name, Reflect.makeVarArgs(args -> {
				report(name, args);
				Reflect.callMethod(null, original, args);
			}));
		}
	}

	static function watchSystem() {
		var aboutPath = kind -> (_, args:Array<Dynamic>) -> notePath(kind, args[0]);
		watch(File, "getContent getBytes read", aboutPath("read"));
		watch(File, "saveContent saveBytes write", aboutPath("write"));
		watch(FileSystem, "stat", aboutPath("read"));
		watch(FileSystem, "readDirectory", aboutPath("list"));
		watch(FileSystem, "exists isDirectory fullPath", aboutPath("exists"));
		watch(FileSystem, "createDirectory deleteFile deleteDirectory", aboutPath("exists"));
		var volatile = (name, _) -> note("volatile", name);
		watch(File, "append update", (name, args) -> {
			notePath("write", args[0]);
			volatile(name, args);
		});
		watch(FileSystem, "rename", volatile);
		watch(Sys, "_command time cpuTime getChar stdin", volatile);
		watch(Date, "now", volatile);
		watch(sys.net.Host, "resolve", volatile);
		watch(Sys, "putEnv", (name, _) -> note("environment"));
	}
}
#end
