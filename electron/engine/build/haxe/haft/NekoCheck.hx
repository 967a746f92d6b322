package haft;

import haxe.macro.Context;
import haxe.macro.Expr.Position;
import haxe.macro.Type;
import haxe.macro.TypedExprTools;

/**
	When an argument has side effects, the compiler turns `d.add(one())` into `var tmp = d.add; tmp(one())`.
	If `d` is Dynamic, Neko then calls the method without its object. This finds those temporaries.
**/
class NekoCheck {
	public static function init() {
		// The rewrite has not happened yet when typing ends.
		Context.onGenerate(types -> for (type in types) switch type {
			case TInst(_.get() => owner, _) if (!owner.isExtern): checkClass(owner);
			case _:
		});
	}

	static function checkClass(owner:ClassType) {
		var fields = owner.fields.get().concat(owner.statics.get());
		if (owner.constructor != null)
			fields.push(owner.constructor.get());
		for (body in fields.map(field -> field.expr()).concat([owner.init]))
			if (body != null)
				checkBody(body);
	}

	static function checkBody(body:TypedExpr) {
		var detached = new Map<Int, {name:String, pos:Position}>();
		function visit(expression:TypedExpr) {
			switch expression.expr {
				case TVar(variable, value) if (value != null):
					switch unwrap(value).expr {
						case TField(_, FDynamic(name)): detached.set(variable.id, {name: name, pos: value.pos});
						case _:
					}
				case TCall(unwrap(_).expr => TLocal(variable), _):
					var method = detached.get(variable.id);
					// A variable that the programmer wrote gets its value outside the call.
					if (method != null && contains(expression.pos, method.pos))
						warn(method.name, expression.pos);
				case _:
			}
			TypedExprTools.iter(expression, visit);
		}
		visit(body);
	}

	static function warn(name:String, pos:Position) {
		Context.warning('On Neko, `$name` is called without its object (`this`), because the value is Dynamic and an argument has side effects. '
			+ 'Put the argument in a local variable first, or give the value a type.',
			pos);
	}

	static function unwrap(expression:TypedExpr):TypedExpr {
		return switch expression.expr {
			case TParenthesis(inner) | TMeta(_, inner) | TCast(inner, null): unwrap(inner);
			case _: expression;
		}
	}

	static function contains(outer:Position, inner:Position):Bool {
		var around = Context.getPosInfos(outer);
		var within = Context.getPosInfos(inner);
		return around.file == within.file && around.min <= within.min && within.max <= around.max;
	}
}
