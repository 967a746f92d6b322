package haft;

typedef Build = {
	/** The project's folder, which is also the working folder. */
	var project:String;

	/** The file being built. */
	var file:String;

	/** The compiler's version. */
	var haxe:String;
}

/** Runs around builds once it is enabled in Haft. Each call gets a new process, and what it prints goes to the log. */
interface BuildPlugin {
	function beforeBuild(build:Build):Void;
	function afterBuild(build:Build, succeeded:Bool):Void;
}
