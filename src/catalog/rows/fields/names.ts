// The names for the fields `name`, `firstName`, `lastName` and `email`. Never edit these lists: any
// change, even of the order, would change the bytes that a released seed gives. They have only
// plain letters, so that a name needs no escaping in an address or a template.
export const FIRST_NAMES: string = `
Aaron Abigail Adam Adrian Ahmed Aiko Aisha Alan Alejandro Alexander Ali Alice Alina Amara Amelia
Amir Ana Anders Andrea Andrew Angela Anika Anna Anthony Antonio Arjun Arthur Astrid Ava Ayesha
Barbara Beatriz Ben Bianca Brian Bruno Camila Carlos Carmen Caroline Catherine Charles Charlotte
Chen Chiara Chloe Christopher Claire Clara Connor Daniel Daria David Deepak Diana Diego Dmitri
Dylan Edward Elena Eleanor Elias Elizabeth Ella Emeka Emily Emma Eric Esther Ethan Eva Farah Fatima
Felix Fernando Fiona Francesca Frank Freya Gabriel George Giulia Grace Gustavo Hana Hannah Harper
Hassan Helen Henry Hiroshi Hugo Ian Ibrahim Imani Ines Ingrid Irene Isaac Isabel Ivan Jack Jacob
James Jana Jasmine Javier Jennifer Jessica Jin Joanna John Jonas Jorge Joseph Julia Julian Kai
Karen Karim Kate Kenji Kevin Kofi Lars Laura Layla Leah Lena Leo Liam Lily Linda Lucas Lucia Luis
Luke Magnus Marco Margaret Maria Mark Marta Martin Mateo Matthew Maya Mei Mia Michael Miguel Mila
Min Mohammed Monica Nadia Naomi Natalia Nathan Neha Nicholas Nina Noah Nora Oliver Olivia Omar
Oscar Pablo Patricia Patrick Paul Pedro Peter Priya Rachel Rafael Rahul Ravi Rebecca Richard Robert
Rosa Ruth Ryan Sakura Samir Samuel Sara Sebastian Simon Sofia Sophie Stefan Stephen Susan Tariq
Teresa Thomas Tomas Uma Valentina Vera Victor Victoria Wei William Xavier Yara Yasmin Yuki Yusuf
Zainab Zara Zoe
`;

export const LAST_NAMES: string = `
Abbott Abdullah Adams Adeyemi Aguilar Ahmed Ali Allen Almeida Alvarez Andersen Anderson Aydin Bailey
Baker Banerjee Barnes Bauer Becker Bell Bennett Berg Bernard Bianchi Bishop Black Brooks Brown Burke
Burns Butler Campbell Cardoso Carter Castillo Castro Chan Chang Chapman Chavez Chen Choi Clark Cohen
Cole Coleman Collins Conti Cook Cooper Costa Cox Cruz Dahl Das Davies Davis Delgado Demir Diallo
Diaz Dixon Douglas Doyle Dubois Duncan Dunn Durand Edwards Ellis Eriksson Esposito Evans Fernandez
Ferrari Ferreira Fischer Fisher Fletcher Flores Fontaine Ford Foster Fox Fraser Freeman Garcia
Gardner Gibson Gomez Gonzalez Gordon Graham Grant Gray Green Griffin Gupta Gutierrez Haddad Hall
Hamilton Hansen Harris Hart Hassan Hayes Henderson Hernandez Herrera Hill Hoffmann Holmes Horvat
Howard Huang Hughes Hunt Hussain Ibrahim Ito Ivanov Iyer Jackson Jansen Jenkins Jensen Jimenez
Johansson Johnson Jones Joshi Kang Kaplan Kato Kaur Kaya Keller Kelly Kennedy Khan Kim King Klein
Knight Kobayashi Koch Kovacs Kowalski Kumar Lambert Lane Larsen Laurent Le Lee Lewis Li Lim Lin
Lindberg Liu Lopez Marino Marshall Martin Martinez Mason Medina Mehta Mendoza Mensah Meyer Miller
Mills Mitchell Moore Morales Moreau Moreno Morgan Morris Murphy Murray Nagy Nair Nakamura Nelson
Nguyen Nielsen Novak Nowak Okafor Oliveira Olsen Ortiz Osei Owens Palmer Papadopoulos Park Parker
Patel Pereira Perez Perry Peters Petrov Pham Phillips Popescu Porter Powell Price Quinn Rahman
Ramirez Ramos Rao Reddy Reed Reyes Reynolds Ricci Richardson Rivera Roberts Robinson Rodriguez
Rogers Romano Romero Ross Rossi Ruiz Russell Ryan Saleh Sanchez Santos Sato Schmidt Schneider Scott
Shah Sharma Shaw Silva Simpson Singh Smith Sokolov Sousa Stewart Stone Sullivan Suzuki Takahashi Tan
Tanaka Taylor Thomas Thompson Torres Tran Turner Vargas Vasquez Visser Wagner Walker Wallace Walsh
Wang Ward Watanabe Watson Weber Wells West White Williams Wilson Wong Wood Wright Wu Yamamoto Yang
Yilmaz Young Zhang Zhao Zhou Zimmermann
`;
