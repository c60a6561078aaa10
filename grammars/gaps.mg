% Relative clauses and questions, with gaps.
%
%     grammarlang parse grammars/gaps.mg "the cat that the dog chases sleeps"
%
% In "the cat that the dog chases", the clause "the dog chases" lacks its
% object. A gap operator lends it one, so the ordinary rules for a clause
% serve here too.

% @start sentence

% @accept(1) the cat that the dog chases sleeps
% @accept(1) the cat that chases a mouse sleeps
% @accept(1) the mouse that the cat that likes a fish chases squeaks
% @accept(1) which cat sleeps
% @accept(1) who chases the mouse
% @accept(1) who does the cat chase
% @reject the cat that the dog chases a mouse sleeps
% @reject the mouse that the cat that chases likes a fish squeaks
% @reject which the cat chases mouse
% @reject who does the cat chase the mouse

sentence ---> clause.
sentence ---> question.

clause ---> np, vp(finite).

np ---> det, noun.
np ---> det, noun, relative.

% A // G is an A with exactly one G missing, anywhere inside it. Older gaps
% are out of reach meanwhile, so nothing can be moved out of a relative clause
% that is inside another.
relative ---> [that], clause // np.

% A \ G is an A whose missing G comes first: "which _ cat sleeps",
% "who _ sleeps".
question ---> [which], clause \ det.
question ---> [who], clause \ np.
% After "does", the missing phrase is the object: "who does the cat chase _".
question ---> [who, does], np, vp(base) // np.

vp(Form) ---> intransitive(Form).
vp(Form) ---> transitive(Form), np.

det ---> [the] ; [a].
noun ---> [cat] ; [dog] ; [mouse] ; [fish].

intransitive(finite) ---> [sleeps] ; [squeaks].
intransitive(base) ---> [sleep] ; [squeak].

transitive(finite) ---> [chases] ; [likes].
transitive(base) ---> [chase] ; [like].

% Try: write - for // in the relative clause. Which rejected example now
% parses?
