//! Reads a printed machine back as a formula that holds on exactly its plays.
//!
//! The machine's memory becomes further outputs. Nothing here shares code with the writers.

use ltlskel_model::{BinaryOp, FormulaId, InputId, OutputId, Signal, Spec, UnaryOp, Variable};

/// A spec's signals and arena, growing by what the machine needs.
pub(super) struct Reading {
    pub(super) spec: Spec,
    /// Their conjunction holds on the machine's plays.
    pub(super) rules: Vec<FormulaId>,
}

/// For each state of a HOA machine, the labels of its edges.
pub(super) type Labels = Vec<Vec<FormulaId>>;

impl Reading {
    pub(super) fn new(spec: &Spec) -> Self {
        Reading { spec: spec.clone(), rules: Vec::new() }
    }

    fn unary(&mut self, op: UnaryOp, a: FormulaId) -> FormulaId {
        self.spec.formulas.unary(op, a)
    }

    fn always(&mut self, a: FormulaId, op: BinaryOp, b: FormulaId) {
        let step = self.spec.formulas.binary(op, a, b);
        let rule = self.unary(UnaryOp::Globally, step);
        self.rules.push(rule);
    }

    fn named(&mut self, name: &str) -> FormulaId {
        let place = |signals: &[Variable]| signals.iter().position(|it| it.name == name);
        let input = place(&self.spec.inputs).map(|it| Signal::Input(InputId::new(it)));
        let output = || Signal::Output(OutputId::new(place(&self.spec.outputs).expect(name)));
        let signal = input.unwrap_or_else(output);
        self.spec.formulas.signal(signal)
    }

    /// A bit of memory that starts false.
    fn bit(&mut self) -> FormulaId {
        self.spec.outputs.push(Variable::boolean(""));
        let bit = Signal::Output(OutputId::new(self.spec.outputs.len() - 1));
        let bit = self.spec.formulas.signal(bit);
        let clear = self.unary(UnaryOp::Not, bit);
        self.rules.push(clear);
        bit
    }

    /// Returns the formula of each output.
    pub(super) fn aiger(&mut self, text: &str) -> Vec<FormulaId> {
        let numbers = |line: &str| line.split(' ').map(|it| it.parse().unwrap()).collect();
        let mut lines = text.lines();
        let header: Vec<usize> = numbers(lines.next().unwrap().strip_prefix("aag ").unwrap());
        let [inputs, latches, outputs, gates]: [Vec<Vec<usize>>; 4] =
            [1, 2, 3, 4].map(|field| lines.by_ref().take(header[field]).map(numbers).collect());
        let symbols: Vec<(&str, &str)> = lines.map(|line| line.split_once(' ').unwrap()).collect();
        let name = |key: String| symbols.iter().find(|symbol| symbol.0 == key).unwrap().1;
        assert_eq!(
            [inputs.len(), outputs.len()],
            [self.spec.inputs.len(), self.spec.outputs.len()]
        );

        let mut literals = vec![None; 2 * header[0] + 2];
        let mut define = |reading: &mut Self, literal: usize, operands: &[usize], leaf| {
            let operands =
                operands.iter().map(|&it| Option::expect(literals[it], "defined before"));
            let formula = Option::unwrap_or_else(leaf, || reading.spec.formulas.all(operands));
            assert!(literals[literal].replace(formula).is_none());
            literals[literal ^ 1] = Some(reading.unary(UnaryOp::Not, formula));
        };
        define(self, 1, &[], None);
        for (index, line) in inputs.iter().enumerate() {
            let input = self.named(name(format!("i{index}")));
            define(self, line[0], &[], Some(input));
        }
        for line in &latches {
            let bit = self.bit();
            define(self, line[0], &[], Some(bit));
        }
        gates.iter().for_each(|line| define(self, line[0], &line[1..], None));
        for line in &latches {
            assert_eq!(line.len(), 2, "a latch starts at 0");
            let next = self.unary(UnaryOp::Next, literals[line[0]].unwrap());
            self.always(next, BinaryOp::Iff, literals[line[1]].unwrap());
        }
        let functions: Vec<_> = outputs.iter().map(|line| literals[line[0]].unwrap()).collect();
        for (index, &function) in functions.iter().enumerate() {
            assert_eq!(name(format!("o{index}")), self.spec.outputs[index].name);
            let output = self.named(name(format!("o{index}")));
            self.always(output, BinaryOp::Iff, function);
        }
        functions
    }

    pub(super) fn hoa(&mut self, text: &str) -> Labels {
        let (header, body) = text.split_once("--BODY--\n").unwrap();
        let field = |key: &str| header.lines().find_map(|line| line.strip_prefix(key)).expect(key);
        assert_eq!([field("Start: "), field("Acceptance: ")], ["0", "0 t"]);
        let names: Vec<&str> = field("AP: ").split('"').skip(1).step_by(2).collect();
        let own = field("controllable-AP:").split_whitespace();
        assert!(
            own.map(|it| names[it.parse::<usize>().unwrap()]).eq(self
                .spec
                .outputs
                .iter()
                .map(|it| &it.name))
        );
        let signals: Vec<FormulaId> = names.iter().map(|name| self.named(name)).collect();

        let states: usize = field("States: ").parse().unwrap();
        let bits: Vec<_> = (0..states.next_power_of_two().ilog2()).map(|_| self.bit()).collect();
        let code = |reading: &mut Self, state: usize| {
            let literal = |(place, &bit): (usize, &FormulaId)| match state >> place & 1 {
                0 => reading.unary(UnaryOp::Not, bit),
                _ => bit,
            };
            let literals: Vec<_> = bits.iter().enumerate().map(literal).collect();
            reading.spec.formulas.all(literals)
        };
        let mut all = Labels::new();
        for section in body.strip_suffix("--END--\n").unwrap().split("State: ").skip(1) {
            assert!(section.starts_with(&format!("{} ", all.len())));
            let (mut labels, mut ways) = (Vec::new(), Vec::new());
            for edge in section.lines().skip(1) {
                let (label, to) = edge[1..].split_once("] ").unwrap();
                let label = self.disjunction(&mut label.replace(' ', "").as_str(), &signals);
                let to = code(self, to.parse().unwrap());
                let to = self.unary(UnaryOp::Next, to);
                labels.push(label);
                ways.push(self.spec.formulas.all([label, to]));
            }
            let (here, ways) = (code(self, all.len()), self.spec.formulas.any(ways));
            self.always(here, BinaryOp::Implies, ways);
            all.push(labels);
        }
        assert_eq!(all.len(), states);
        all
    }

    fn disjunction(&mut self, text: &mut &str, signals: &[FormulaId]) -> FormulaId {
        let mut cases = Vec::new();
        while cases.is_empty() || eat(text, '|') {
            let mut factors = Vec::new();
            while factors.is_empty() || eat(text, '&') {
                factors.push(self.factor(text, signals));
            }
            cases.push(self.spec.formulas.all(factors));
        }
        self.spec.formulas.any(cases)
    }

    fn factor(&mut self, text: &mut &str, signals: &[FormulaId]) -> FormulaId {
        if eat(text, '!') {
            let operand = self.factor(text, signals);
            return self.unary(UnaryOp::Not, operand);
        }
        if eat(text, '(') {
            let inner = self.disjunction(text, signals);
            assert!(eat(text, ')'));
            return inner;
        }
        let (word, rest) = text.split_at(text.find(['&', '|', ')']).unwrap_or(text.len()));
        *text = rest;
        match word {
            "t" | "f" => self.spec.formulas.constant(word == "t"),
            number => signals[number.parse::<usize>().unwrap()],
        }
    }
}

fn eat(text: &mut &str, token: char) -> bool {
    text.strip_prefix(token).map(|rest| *text = rest).is_some()
}
