import haxe.Json;
import sys.io.File;

typedef Call = {className:String, method:String, args:Array<Dynamic>, constructorArgs:Array<Dynamic>};

/** `neko host.n REQUEST REPLY`: loads one module, and describes it or calls into it. Both files are JSON. */
class Host {
	static function main() {
		var files = Sys.args();
		var request:{module:String, call:Null<Call>} = Json.parse(File.getContent(files[0]));
		var step = "load";
		var reply:Dynamic;
		try {
			var module = new PluginModule(request.module);
			step = "call";
			reply = request.call == null ? {types: module.describe()} : call(module, request.call);
		} catch (error:Dynamic) {
			reply = {failedStep: step, cause: Values.describeError(error)};
		}
		File.saveContent(files[1], Json.stringify(reply));
		Sys.stdout().flush();
		Sys.exit(0);
	}

	static function refuse(cause:String):Dynamic {
		return {failedStep: "check", cause: cause};
	}

	static function wrongCount(name:String, method:Dynamic, given:Array<Dynamic>):Null<String> {
		var wanted = PluginModule.argumentCount(method);
		if (wanted == null || wanted == given.length)
			return null;
		return '$name takes $wanted argument${wanted == 1 ? "" : "s"}, but was given ${given.length}';
	}

	static function call(module:PluginModule, request:Call):Dynamic {
		var type = module.types.get(request.className);
		if (type == null)
			return refuse("the module has no such class");
		var isStatic = Reflect.isFunction(Reflect.field(type, request.method));
		var method = Reflect.field(isStatic ? type : type.prototype, request.method);
		if (!Reflect.isFunction(method))
			return refuse("the class has no such method");
		var constructor = Reflect.field(type, "new");
		if (!isStatic && constructor == null)
			return refuse("the class has no constructor");
		var problem = wrongCount("the method", method, request.args);
		if (problem == null && !isStatic)
			problem = wrongCount("the constructor", constructor, request.constructorArgs);
		if (problem != null)
			return refuse(problem);
		var receiver = isStatic ? type : Reflect.callMethod(type, constructor, Values.allForPlugin(module, request.constructorArgs));
		// A call through Dynamic could lose its object on Neko.
		var result = Reflect.callMethod(receiver, Reflect.field(receiver, request.method), Values.allForPlugin(module, request.args));
		return {result: Values.fromPlugin(result, [])};
	}
}
