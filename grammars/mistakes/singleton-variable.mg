% A variable that is used only once.
%
%     grammarlang check grammars/mistakes/singleton-variable.mg
%
% Number and Nubmer are two variables, so nothing makes the verb agree: "cats sleeps" parses.
% Try: spell them alike.

sentence ---> noun(Number), verb(Nubmer).
noun(sg) ---> [mary].
noun(pl) ---> [cats].
verb(sg) ---> [sleeps].
verb(pl) ---> [sleep].
