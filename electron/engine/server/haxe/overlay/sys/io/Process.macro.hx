package sys.io;

import haft.Observer;
import haxe.io.Bytes;

private extern class NativeProcess {
	function new(command:String, ?args:Array<String>):Void;
	function close():Void;
	function exitCode():Int;
	function getPid():Int;
	function kill():Void;
	function readStderr(bytes:Bytes, position:Int, length:Int):Int;
	function readStdout(bytes:Bytes, position:Int, length:Int):Int;
	function closeStdin():Void;
	function writeStdin(bytes:Bytes, position:Int, length:Int):Int;
}

/** Stands in for the standard class, whose constructor cannot be replaced. It reports what a macro learns from a program. **/
class Process {
	/** Should a compiler take its own class after all, the observer misses this, and nothing is reused. */
	@:keep static var isObserved = true;

	static var count = 0;

	public var stdout(default, null):haxe.io.Input;
	public var stderr(default, null):haxe.io.Input;
	public var stdin(default, null):haxe.io.Output;

	var native:NativeProcess;
	var number = count++;

	public function new(cmd:String, ?args:Array<String>, ?detached:Bool):Void {
		if (detached)
			throw "Detached process is not supported on this platform";
		report({program: cmd, args: args, cwd: Sys.getCwd()});
		native = new NativeProcess(cmd, args);
		stdout = new Reader(native.readStdout, (at, hex) -> report({stream: "stdout", at: at, hex: hex}));
		stderr = new Reader(native.readStderr, (at, hex) -> report({stream: "stderr", at: at, hex: hex}));
		stdin = new Writer(native);
	}

	function report(detail:Dynamic) {
		detail.number = number;
		Observer.note("process", detail);
	}

	public function getPid():Int
		return native.getPid();

	public function exitCode(block:Bool = true):Null<Int> {
		if (!block)
			throw "Non blocking exitCode() not supported on this platform";
		var status = native.exitCode();
		report({status: status});
		return status;
	}

	public function close():Void
		native.close();

	public function kill():Void {
		Observer.note("volatile", "kill");
		native.kill();
	}
}

private class Reader extends haxe.io.Input {
	var fetch:(Bytes, Int, Int) -> Int;
	var report:(at:Int, hex:String) -> Void;
	var buffer = Bytes.alloc(65536);
	var start = 0;
	var end = 0;
	var total = 0;

	public function new(fetch, report) {
		this.fetch = fetch;
		this.report = report;
	}

	function fill() {
		if (start < end)
			return;
		start = 0;
		end = try fetch(buffer, 0, buffer.length) catch (_:Dynamic) 0;
		report(total, buffer.sub(0, end).toHex());
		total += end;
		if (end == 0)
			throw new haxe.io.Eof();
	}

	override function readByte() {
		fill();
		return buffer.get(start++);
	}

	override function readBytes(bytes:Bytes, position:Int, length:Int) {
		fill();
		var taken = length < end - start ? length : end - start;
		bytes.blit(position, buffer, start, taken);
		start += taken;
		return taken;
	}
}

private class Writer extends haxe.io.Output {
	var native:NativeProcess;

	public function new(native)
		this.native = native;

	override function writeByte(byte:Int) {
		var one = Bytes.alloc(1);
		one.set(0, byte);
		writeBytes(one, 0, 1);
	}

	override function writeBytes(bytes:Bytes, position:Int, length:Int) {
		Observer.note("volatile", "stdin");
		return try native.writeStdin(bytes, position, length) catch (_:Dynamic) throw new haxe.io.Eof();
	}

	override function close()
		native.closeStdin();
}
