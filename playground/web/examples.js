// The examples of the menu. The page opens with the first.

import ambiguous from "../examples/ambiguous.grammar";
import calculator from "../examples/calculator.grammar";
import danglingElse from "../examples/dangling_else.grammar";
import english from "../examples/english.grammar";
import indentation from "../examples/indentation.grammar";
import json from "../examples/json.grammar";
import ambiguousInput from "../examples/ambiguous.txt";
import calculatorInput from "../examples/calculator.txt";
import danglingElseInput from "../examples/dangling_else.txt";
import englishInput from "../examples/english.txt";
import indentationInput from "../examples/indentation.txt";
import jsonInput from "../examples/json.txt";
import jsonMistakesInput from "../examples/json_mistakes.txt";

export const EXAMPLES = new Map([
  ["An ambiguous grammar", { grammar: ambiguous, input: ambiguousInput }],
  ["A calculator", { grammar: calculator, input: calculatorInput }],
  ["The dangling else", { grammar: danglingElse, input: danglingElseInput }],
  ["JSON", { grammar: json, input: jsonInput }],
  ["JSON with mistakes", { grammar: json, input: jsonMistakesInput }],
  ["Indentation", { grammar: indentation, input: indentationInput }],
  ["English, with every reading", { grammar: english, input: englishInput }],
]);
