package haft;

#if macro
/**
	Puts Haft's `sys.io.Process` before the standard one. The compiler remembers where a package's modules are once it
	has loaded one of them, so this runs first, and uses nothing that loads `sys.io`, not even `haxe.macro.Compiler`.
**/
class Overlay {
	public static function add(folder:String)
		(eval.vm.Context.callMacroApi("add_class_path") : Dynamic)(folder);
}
#end
